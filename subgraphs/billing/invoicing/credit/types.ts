import { Field, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType, Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { IDEMPOTENCY_KEY_DOC } from '../../customers/idempotency/once.js';
import type { CreditReason } from './tables.js';

const CreditReasonEnum = defineEnum<CreditReason>('CreditEntryReason', 'Why a credit balance changed.', {
  EXCESS_CREDIT: "An invoice's credits exceeded its charges.",
  APPLIED: 'An invoice used it.',
  INVOICE_VOIDED: 'An invoice that had used it was voided.',
  CREDIT_NOTE: 'A credit note on a paid invoice.',
  SETTLED: 'Credit for unused time was refunded or written off, or that was undone.',
  ADJUSTMENT: 'The merchant changed it.',
});

@ObjectType(doc('Money that a customer has in hand with the merchant, in one currency.'))
export class CreditBalance {
  @Field(() => MoneyType, doc('What the next invoices will use.'))
  available!: Money;

  @Field(() => MoneyType, doc('Credit for fees that are not paid yet. It becomes available when they are.'))
  held!: Money;
}

@ObjectType(doc('One change to a credit balance.'))
export class CreditEntry {
  @Field(() => MoneyType, doc('What was added. Negative if credit was used.'))
  amount!: Money;

  @Field(() => MoneyType, doc('The balance afterwards.'))
  balance!: Money;

  @Field(() => CreditReasonEnum, doc('Why.'))
  reason!: CreditReason;

  @Field(() => String, maybe("The merchant's words, or a credit note's number. The customer sees it."))
  note!: string | null;

  @Field(() => DateTimeScalar, doc('When.'))
  createdAt!: Instant;

  invoiceId!: string | null;
}

export const CreditEntryConnection = connectionOf('CreditEntry', () => CreditEntry);

@InputType(doc("A change to a customer's credit balance."))
export class CreditBalanceAdjustInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => DecimalScalar, doc('What to add, in major units. Negative to take away, down to zero.'))
  amount!: DecimalText;

  @Field(() => String, maybe("An ISO 4217 code. By default the customer's, else that of its last invoice."))
  currency?: string | null;

  @Field(() => String, maybe('Why. The customer sees it.'))
  note?: string | null;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@ObjectType(doc('The result of `creditBalanceAdjust`.'))
export class CreditBalanceAdjustPayload extends Payload {
  @Field(() => CreditBalance, maybe('The balance as it is now.'))
  creditBalance?: CreditBalance | null;
}
