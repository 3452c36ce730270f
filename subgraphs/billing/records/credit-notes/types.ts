import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType, ProviderEnum } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { CreditNoteStatus } from '../../../../providers/facts/billing.js';
import { RecordArgs } from '../columns.js';
import type { CreditNoteRow } from './tables.js';

const CreditNoteStatusEnum = defineEnum<CreditNoteStatus>(
  'CreditNoteStatus',
  'Where a credit note is in its life.',
  {
    DRAFT: 'It can still change.',
    ISSUED: 'Final.',
    VOIDED: 'Withdrawn.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(doc("A reduction of an issued invoice. For an organization's customer, only admins see it."))
export class CreditNote {
  @Field(() => ID, doc('A ULID, or `<provider>:<their id>` if it is mirrored.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Who issued it.'))
  provider!: Origin;

  @Field(() => String, maybe('The number printed on it.'))
  number!: string | null;

  @Field(() => CreditNoteStatusEnum, doc('Where it is in its life.'))
  status!: CreditNoteStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => MoneyType, maybe('What it credits before tax.'))
  subtotal!: Money | null;

  @Field(() => MoneyType, maybe('The tax in the total.'))
  tax!: Money | null;

  @Field(() => MoneyType, doc('What it credits, as a positive amount.'))
  total!: Money;

  @Field(() => String, maybe('Why it was made.'))
  reason?: string | null;

  @Field(() => String, maybe('The note printed on it.'))
  memo?: string | null;

  @Field(() => DateTimeScalar, maybe('When it was issued.'))
  issuedAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was withdrawn.'))
  voidedAt?: Instant | null;

  row!: CreditNoteRow;
}

export const CreditNoteConnection = connectionOf('CreditNote', () => CreditNote);

@ArgsType()
export class CreditNotesArgs extends RecordArgs {
  @Field(() => CreditNoteStatusEnum, maybe('Only credit notes with this status.'))
  status?: CreditNoteStatus | null;
}
