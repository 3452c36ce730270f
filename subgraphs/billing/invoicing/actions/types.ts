import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { defineEnum, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { IDEMPOTENCY_KEY_DOC } from '../../customers/idempotency/once.js';
import { Invoice } from '../../records/invoices/types.js';
import type { PaymentTrigger } from '../lifecycle/machine.js';
import { InvoiceLineInput } from '../pending/types.js';

type LineFate = 'DISCARD' | 'PENDING';

const LineFateEnum = defineEnum<LineFate>(
  'InvoiceLineFate',
  'What becomes of a line whose invoice is withdrawn.',
  {
    DISCARD: 'It is never billed.',
    PENDING: 'It is billed again on a later invoice.',
  },
);

const PaymentTriggerEnum = defineEnum<PaymentTrigger>(
  'PaymentTrigger',
  'News of the payment of an invoice.',
  {
    PAID: 'It has been paid in full.',
    PAYMENT_FAILED: 'An attempt to collect it failed.',
    PAYMENT_UNCOLLECTIBLE: 'It is written off.',
    PAYMENT_OVERDUE: 'It is late, whatever its due date.',
    ACTION_REQUIRED: 'The customer must confirm the payment.',
    VOID: 'It is withdrawn, and its lines are discarded.',
  },
);

@InputType(doc('Names an invoice.'))
abstract class InvoiceActionInput {
  @Field(() => ID, doc("The invoice's id."))
  id!: string;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@InputType(doc('Changes to a line of a draft. A field that is left out stays as it is.'))
export class InvoiceLineUpdateInput {
  @Field(() => ID, doc("The line's id."))
  id!: string;

  @Field(() => String, maybe('What it is for.'))
  name?: string | null;

  @Field(() => String, maybe('More about it.'))
  description?: string | null;

  @Field(
    () => DecimalScalar,
    maybe('How many units it covers. A line with several details also needs `unitAmount`.'),
  )
  quantity?: DecimalText | null;

  @Field(
    () => DecimalScalar,
    maybe("The price of one unit. It replaces the line's tiers, discounts and commitments."),
  )
  unitAmount?: DecimalText | null;
}

@InputType(doc('Changes to a draft.'))
export class InvoiceUpdateInput extends InvoiceActionInput {
  @Field(() => String, maybe('A note to print on it. Null removes it.'))
  description?: string | null;

  @Field(() => [InvoiceLineInput], maybe('New lines.'))
  addLines?: InvoiceLineInput[] | null;

  @Field(() => [InvoiceLineUpdateInput], maybe('Changes to its lines.'))
  updateLines?: InvoiceLineUpdateInput[] | null;

  @Field(() => [ID], maybe('Lines that are not to be billed. A draft with none left is deleted.'))
  removeLineIds?: string[] | null;
}

@InputType(doc('The fate of one line.'))
export class InvoiceLineFateInput {
  @Field(() => ID, doc("The line's id."))
  lineId!: string;

  @Field(() => LineFateEnum, doc('What becomes of it.'))
  fate!: LineFate;
}

@InputType(doc('A draft to delete.'))
export class InvoiceDeleteInput extends InvoiceActionInput {
  @Field(() => LineFateEnum, maybe('What becomes of its lines. They are discarded by default.'))
  lines?: LineFate | null;

  @Field(() => [InvoiceLineFateInput], maybe('Exceptions to `lines`.'))
  overrides?: InvoiceLineFateInput[] | null;

  @Field(
    () => DateTimeScalar,
    maybe("When one-off lines that return fall due. By default they join the customer's next invoice."),
  )
  nextInvoiceAt?: Instant | null;
}

@InputType(doc('An unpaid invoice to void.'))
export class InvoiceVoidInput extends InvoiceDeleteInput {
  @Field(() => String, maybe('Why, for your own records.'))
  reason?: string | null;
}

@InputType(doc('News of a payment that Tollgraph did not collect itself.'))
export class InvoicePaymentReportInput extends InvoiceActionInput {
  @Field(() => PaymentTriggerEnum, doc('What happened.'))
  trigger!: PaymentTrigger;

  @Field(() => String, maybe('The id of the payment in your own system.'))
  externalId?: string | null;

  @Field(() => DateTimeScalar, maybe('PAID: when. Now by default.'))
  paidAt?: Instant | null;

  @Field(() => String, maybe('PAYMENT_FAILED: the kind of failure, such as `card_declined`.'))
  failureCode?: string | null;
}

@InputType(doc("A line's id in your own system."))
export class LineExternalIdInput {
  @Field(() => ID, doc("The line's id."))
  lineId!: string;

  @Field(() => String, doc('Its id in your system.'))
  externalId!: string;
}

@InputType(doc('What your own invoicing system has made of an invoice.'))
export class InvoiceSynchronizeInput extends InvoiceActionInput {
  @Field(() => String, maybe("The invoice's id or number in your system."))
  externalId?: string | null;

  @Field(() => [LineExternalIdInput], maybe('The ids of its lines there.'))
  lineExternalIds?: LineExternalIdInput[] | null;

  @Field(() => String, maybe('The id of its payment there.'))
  paymentExternalId?: string | null;

  @Field(() => String, maybe('An https page where the customer can pay it.'))
  paymentUrl?: string | null;

  @Field(() => DateTimeScalar, maybe('When you sent it to the customer.'))
  sentToCustomerAt?: Instant | null;
}

@ObjectType(doc('The result of an action on an invoice.'))
export class InvoicePayload extends Payload {
  @Field(() => Invoice, maybe('The invoice as it is now. Null once it is deleted.'))
  invoice?: Invoice | null;
}
