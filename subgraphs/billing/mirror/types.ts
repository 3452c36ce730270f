import { Field, ID, Int, ObjectType } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import type { JsonObject } from '../../../platform/json.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import { doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar, JsonScalar } from '../../../platform/subgraph/scalars.js';
import { MoneyType } from '../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../platform/time/instant.js';

@ObjectType(doc('A coupon or discount code at a provider. It takes off either a percentage or an amount.'))
export class ProviderDiscount {
  @Field(() => ID, doc('`<provider>:<their id>`.'))
  id!: string;

  @Field(() => String, maybe('The display name.'))
  name?: string | null;

  @Field(() => String, maybe('What the customer typed.'))
  code?: string | null;

  @Field(() => DecimalScalar, maybe('The share that it takes off, from 0 to 100.'))
  percentage?: DecimalText | null;

  @Field(() => MoneyType, maybe('The amount that it takes off.'))
  amount?: Money | null;

  @Field(() => String, maybe('`once`, `repeating` or `forever`.'))
  duration?: string | null;

  @Field(() => Int, maybe('How long a repeating one lasts.'))
  durationInMonths?: number | null;
}

@ObjectType()
abstract class SaleDetails {
  @Field(() => [ProviderDiscount], doc('The discounts that apply.'))
  discounts!: ProviderDiscount[];

  @Field(() => JsonScalar, maybe('What the customer entered at checkout.'))
  customFields?: JsonObject | null;

  @Field(() => JsonScalar, maybe('What you stored on it at the provider. Null except for backends.'))
  metadata?: JsonObject | null;
}

@ObjectType(doc('A change to a subscription that its provider will make by itself.'))
export class ProviderPendingChange {
  @Field(() => DateTimeScalar, doc('When it takes effect.'))
  appliesAt!: Instant;

  @Field(() => [String], doc("The provider's own ids for what it will sell. Empty if that stays."))
  planRefs!: string[];

  @Field(() => DecimalScalar, maybe('The seats or units that it will have. Null if they stay.'))
  quantity!: DecimalText | null;

  provider!: Origin;
}

@ObjectType(doc('What a provider says of a subscription, beyond what all subscriptions have.'))
export class ProviderSubscriptionDetails extends SaleDetails {
  @Field(() => String, maybe("Why it was canceled, in the provider's words, such as `too_expensive`."))
  cancellationReason?: string | null;

  @Field(() => String, maybe('What the customer wrote when they canceled.'))
  cancellationComment?: string | null;

  @Field(() => DateTimeScalar, maybe('When the provider will pause it, or did.'))
  pausesAt?: Instant | null;

  @Field(() => DateTimeScalar, maybe('When that pause is set to end.'))
  resumesAt?: Instant | null;

  @Field(() => ProviderPendingChange, maybe('A change of plan or seats that is waiting for its date.'))
  pendingChange?: ProviderPendingChange | null;
}

@ObjectType(doc('What a provider says of an invoice, beyond what all invoices have.'))
export class ProviderInvoiceDetails extends SaleDetails {
  @Field(() => String, maybe("What caused it, in the provider's words, such as `subscription_cycle`."))
  billingReason?: string | null;

  @Field(() => MoneyType, maybe('What it comes to after discounts and before tax.'))
  net?: Money | null;

  @Field(() => MoneyType, maybe('What has been collected.'))
  amountPaid?: Money | null;

  @Field(() => MoneyType, maybe('The tax in `Invoice.refunded`.'))
  refundedTax?: Money | null;

  @Field(() => MoneyType, maybe('What the provider keeps. Null except for backends.'))
  fee?: Money | null;

  @Field(() => Int, maybe('How many seats it buys.'))
  seats?: number | null;
}
