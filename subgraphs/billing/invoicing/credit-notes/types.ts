import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import { IDEMPOTENCY_KEY_DOC } from '../../customers/idempotency/once.js';
import { CreditNote } from '../../records/credit-notes/types.js';
import type { Coverage, Settlement } from './shares.js';

const SettlementEnum = defineEnum<Settlement>('CreditNoteSettlement', 'How money that was paid goes back.', {
  CREDIT_BALANCE: "It joins the customer's credit balance.",
  REFUND: 'It is paid back: by Stripe with the Stripe app, and otherwise by you.',
});

const CoverageEnum = defineEnum<Coverage>('CreditNoteCoverage', 'What a credit note gives back.', {
  CHARGES: 'What has not been credited yet.',
  UNUSED_TIME: 'What a later invoice credited as unused time. The customer no longer has that credit.',
});

@InputType(doc('A credit note to issue.'))
export class CreditNoteCreateInput {
  @Field(() => ID, doc('The issued invoice that it reduces.'))
  invoiceId!: string;

  @Field(
    () => DecimalScalar,
    maybe(
      'How much to credit, with tax. By default all that is left, apart from credit that is in the balance.',
    ),
  )
  amount?: DecimalText | null;

  @Field(() => [ID], maybe('The lines to spread it over. All charges by default.'))
  lineIds?: string[] | null;

  @Field(
    () => SettlementEnum,
    maybe('For a paid invoice, CREDIT_BALANCE by default. An unpaid one is simply reduced.'),
  )
  settlement?: Settlement | null;

  @Field(
    () => CoverageEnum,
    maybe('Only this. By default, credit for unused time comes first, and then charges.'),
  )
  covers?: Coverage | null;

  @Field(() => String, maybe('Why it is made, such as `order_change`. The customer sees it.'))
  reason?: string | null;

  @Field(() => String, maybe('A note to print on it.'))
  memo?: string | null;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@ObjectType(doc('The result of `creditNoteCreate`.'))
export class CreditNoteCreatePayload extends Payload {
  @Field(() => CreditNote, maybe('The credit note.'))
  creditNote?: CreditNote | null;
}
