import { ArgsType, Field, ID, ObjectType } from 'type-graphql';
import type { Origin } from '../../../../platform/ids.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Money } from '../../../../platform/money/money.js';
import { connectionOf } from '../../../../platform/subgraph/connection-types.js';
import { defineEnum, doc, Entity, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { MoneyType, PeriodType, ProviderEnum } from '../../../../platform/subgraph/shared-types.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { InvoiceStatus, Party } from '../../../../providers/facts/billing.js';
import { PartyType } from '../../customers/parties.js';
import { RecordArgs } from '../columns.js';
import type { InvoiceRow } from './tables.js';

export const InvoiceStatusEnum = defineEnum<InvoiceStatus>(
  'InvoiceStatus',
  'Where an invoice is in its life.',
  {
    GATHERING: 'It holds the lines that are not due yet.',
    DRAFT: 'It can still change.',
    ISSUING: 'It is being issued.',
    ISSUED: "Final and unpaid. A provider's open invoice or pending order has this status.",
    PAYMENT_PROCESSING: 'Its payment is being collected.',
    OVERDUE: 'Unpaid after its due date.',
    PAID: 'Paid. It stays so after a refund.',
    UNCOLLECTIBLE: 'Written off.',
    VOIDED: 'Withdrawn.',
    UNKNOWN: 'A status that this version does not know. See `providerStatus`.',
  },
);

@ObjectType(doc('One charge or credit on an invoice.'))
export class InvoiceLine {
  @Field(() => ID, doc('Unique among all lines.'))
  id!: string;

  @Field(() => String, maybe('What it is for.'))
  name!: string | null;

  @Field(() => DecimalScalar, maybe('How many units it covers.'))
  quantity!: DecimalText | null;

  @Field(() => PeriodType, maybe('The time of service that it covers.'))
  period!: Period | null;

  @Field(
    () => MoneyType,
    doc("What it comes to, with tax on Tollgraph's own invoices. Negative for a credit."),
  )
  total!: Money;

  @Field(() => MoneyType, maybe('The tax on it.'))
  tax?: Money | null;

  @Field(() => Boolean, maybe('Whether the provider says that it is a proration.'))
  isProration?: boolean | null;

  /** All of a line of Tollgraph's own, which only invoicing opens. */
  native?: unknown;
}

export const InvoiceLineConnection = connectionOf('InvoiceLine', () => InvoiceLine);

@Entity(
  'Invoice',
  'id',
  "A bill, whoever takes the money. For an organization's customer, only admins see it.",
)
export class Invoice {
  @Field(() => ID, doc('A ULID, or `<provider>:<their id>` if it is mirrored.'))
  id!: string;

  @Field(() => ProviderEnum, doc('Who issued it.'))
  provider!: Origin;

  @Field(() => String, maybe('The number printed on it.'))
  number!: string | null;

  @Field(() => InvoiceStatusEnum, doc('Where it is in its life.'))
  status!: InvoiceStatus;

  @Field(() => String, maybe("The provider's own word for the status."))
  providerStatus?: string | null;

  @Field(() => MoneyType, maybe('The sum of its lines before discounts and tax.'))
  subtotal!: Money | null;

  @Field(() => MoneyType, maybe('The tax in the total.'))
  tax!: Money | null;

  @Field(
    () => MoneyType,
    doc("What it comes to. On Tollgraph's own invoices, that is after the credit balance."),
  )
  total!: Money;

  @Field(() => MoneyType, maybe('The discounts taken off the subtotal.'))
  discount?: Money | null;

  @Field(() => MoneyType, maybe("What the customer's credit balance covered."))
  creditApplied?: Money | null;

  @Field(() => MoneyType, maybe('What was to be collected, after credit. It does not fall when it is paid.'))
  amountDue?: Money | null;

  @Field(() => MoneyType, maybe('How much of it has been paid back, with tax.'))
  refunded?: Money | null;

  @Field(() => PartyType, maybe('Who is named on it.'))
  billedTo?: Party | null;

  @Field(() => PeriodType, maybe('The time of service that it covers.'))
  period?: Period | null;

  @Field(() => DateTimeScalar, maybe('When it was made. For a gathering invoice, when it will be.'))
  createdAt!: Instant | null;

  @Field(() => DateTimeScalar, maybe('When payment is due.'))
  dueAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was issued.'))
  issuedAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When it was paid in full.'))
  paidAt?: Instant | null;

  row!: InvoiceRow;
}

export const InvoiceConnection = connectionOf('Invoice', () => Invoice);

@ArgsType()
export class InvoicesArgs extends RecordArgs {
  @Field(() => InvoiceStatusEnum, maybe('Only invoices with this status.'))
  status?: InvoiceStatus | null;

  @Field(
    () => DateTimeScalar,
    maybe('Only invoices issued at or after this instant. One with no `issuedAt` goes by `createdAt`.'),
  )
  issuedFrom?: Instant | null;

  @Field(
    () => DateTimeScalar,
    maybe('Only invoices issued before this instant. One with no `issuedAt` goes by `createdAt`.'),
  )
  issuedTo?: Instant | null;
}

@ArgsType()
export class AllInvoicesArgs extends InvoicesArgs {
  @Field(() => String, maybe("Only this customer's invoices."))
  customerKey?: string | null;
}
