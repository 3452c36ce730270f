import { Field, ID, InputType, ObjectType } from 'type-graphql';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { TaxConfigInput } from '../../../../platform/pricing/graphql/plan-inputs.js';
import { DiscountsInput, PriceInput } from '../../../../platform/pricing/graphql/price-inputs.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { IDEMPOTENCY_KEY_DOC } from '../../customers/idempotency/once.js';
import { Invoice, InvoiceLine } from '../../records/invoices/types.js';

@InputType(doc('The time of service that a line covers.'))
export class InvoiceLinePeriodInput {
  @Field(() => DateTimeScalar, doc('Its first instant.'))
  from!: Instant;

  @Field(() => DateTimeScalar, doc('The first instant after it.'))
  to!: Instant;
}

@InputType(doc('A one-off charge or credit. Give either `unitAmount` or `price`.'))
export class InvoiceLineInput {
  @Field(() => String, doc('What it is for.'))
  name!: string;

  @Field(() => String, maybe('More about it.'))
  description?: string | null;

  @Field(() => DecimalScalar, maybe('How many units it covers. 1 by default.'))
  quantity?: DecimalText | null;

  @Field(() => DecimalScalar, maybe('The price of one unit, in major units. Negative for a credit.'))
  unitAmount?: DecimalText | null;

  @Field(() => PriceInput, maybe('Any price of the catalog, which is applied to `quantity`.'))
  price?: PriceInput | null;

  @Field(() => DiscountsInput, maybe('Discounts on `price`.'))
  discounts?: DiscountsInput | null;

  @Field(() => TaxConfigInput, maybe('How it is taxed.'))
  taxConfig?: TaxConfigInput | null;

  @Field(() => InvoiceLinePeriodInput, maybe('The time of service that it covers.'))
  period?: InvoiceLinePeriodInput | null;

  @Field(
    () => DateTimeScalar,
    maybe("When a pending line falls due. By default it joins the customer's next invoice."),
  )
  invoiceAt?: Instant | null;
}

@InputType(doc('Lines for one customer.'))
export class InvoiceSimulationInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => String, maybe("An ISO 4217 code. By default the customer's, else that of its last invoice."))
  currency?: string | null;

  @Field(() => [InvoiceLineInput], doc('At least one.'))
  lines!: InvoiceLineInput[];
}

@InputType(doc('One-off lines to bill.'))
export class PendingLinesCreateInput extends InvoiceSimulationInput {
  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@InputType(doc('What to invoice now.'))
export class InvoicePendingLinesInput {
  @Field(() => String, doc("The customer's key."))
  customerKey!: string;

  @Field(() => [ID], maybe('Only these one-off lines, whether they are due or not, and no usage.'))
  lineIds?: string[] | null;

  @Field(() => DateTimeScalar, maybe('Only what was due or used by this time. Now by default.'))
  asOf?: Instant | null;

  @Field(
    () => Boolean,
    maybe(
      "Whether to bill the usage of periods that are not over. By default the customer's workflow decides.",
    ),
  )
  progressiveBilling?: boolean | null;

  @Field(() => String, maybe(IDEMPOTENCY_KEY_DOC))
  idempotencyKey?: string | null;
}

@ObjectType(doc('The result of `pendingLinesCreate`.'))
export class PendingLinesCreatePayload extends Payload {
  @Field(() => [InvoiceLine], maybe('The new lines, before tax.'))
  lines?: InvoiceLine[];
}

@ObjectType(doc('The result of `pendingLineDelete`.'))
export class PendingLineDeletePayload extends Payload {
  @Field(() => ID, maybe('The id of the line that is gone.'))
  deletedId?: string;
}

@ObjectType(doc('The result of `invoicePendingLines`.'))
export class InvoicePendingLinesPayload extends Payload {
  @Field(() => [Invoice], maybe('The new invoices. Empty if nothing was due.'))
  invoices?: Invoice[];
}
