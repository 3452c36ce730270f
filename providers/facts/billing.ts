import type { DecimalText } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { Instant, Period } from '../../platform/time/instant.js';

// Every `…Id` here is a mirrored id, such as `clerk:csub_1`.

export interface Address {
  line1: string | null;
  line2: string | null;
  postalCode: string | null;
  city: string | null;
  state: string | null;
  /** An upper-case ISO 3166 code. */
  country: string | null;
}

export interface TaxId {
  value: string;
  /** Such as `eu_vat`. */
  type: string | null;
}

/** Someone named on an invoice. */
export interface Party {
  name: string | null;
  email: string | null;
  address: Address | null;
  taxId: TaxId | null;
}

/** A paying party as one provider knows it. */
export interface AccountData extends Party {
  /** The customer that the provider says it is. */
  customerKey: string | null;
}

export type SubscriptionStatus =
  'SCHEDULED' | 'INCOMPLETE' | 'TRIALING' | 'ACTIVE' | 'PAST_DUE' | 'PAUSED' | 'ENDED' | 'UNKNOWN';

/** What decides the access that a subscription or an item gives. */
export interface Lifecycle {
  /** As last reported. A cancellation that is only scheduled leaves it as it was, and sets `endsAt`. */
  status: SubscriptionStatus;
  providerStatus: string | null;
  startedAt: Instant | null;
  currentPeriod: Period | null;
  trialEndsAt: Instant | null;
  pastDueAt: Instant | null;
  canceledAt: Instant | null;
  endsAt: Instant | null;
}

/** One thing that a subscription buys. */
export interface ItemData {
  id: string;
  /** The provider's own ids and slugs for what is sold, most specific first, as `soldAs` lists them. */
  planRefs: string[];
  quantity: DecimalText | null;
  /** What the whole item costs for each `billingCadence`. */
  price: Money | null;
  billingCadence: Duration | null;
}

/** What only mirrored subscriptions have. */
export interface SubscriptionExtras {
  cancellationReason: string | null;
}

export interface SubscriptionData extends Lifecycle {
  accountId: string | null;
  /** The customer that the subscription's own metadata names. */
  customerKey: string | null;
  /** Null where items arrive as objects of their own. Their lifecycles then decide the subscription's. */
  items: ItemData[] | null;
  /** The end of the trial that the provider has last warned of. */
  trialEndNoticeFor: Instant | null;
  createdAt: Instant | null;
}

export interface SubscriptionItemData extends Lifecycle, Omit<ItemData, 'id'> {
  subscriptionId: string;
}

export type InvoiceStatus =
  | 'GATHERING'
  | 'DRAFT'
  | 'ISSUING'
  | 'ISSUED'
  | 'PAYMENT_PROCESSING'
  | 'OVERDUE'
  | 'PAID'
  | 'UNCOLLECTIBLE'
  | 'VOIDED'
  | 'UNKNOWN';

export interface InvoiceLineData {
  id: string;
  name: string | null;
  quantity: DecimalText | null;
  period: Period | null;
  total: Money;
}

export interface InvoiceAmounts {
  subtotal: Money | null;
  tax: Money | null;
  total: Money;
  lines: InvoiceLineData[];
}

/** What only mirrored invoices have. */
export interface InvoiceExtras {
  billingReason: string | null;
}

export type PaymentStatus = 'PENDING' | 'SUCCEEDED' | 'FAILED' | 'CANCELED' | 'UNKNOWN';

export interface PaymentFailureData {
  code: string | null;
  declineCode: string | null;
}

export interface PaymentMethodData {
  type: string | null;
  brand: string | null;
  last4: string | null;
}

/** One attempt to collect money. */
export interface PaymentData {
  accountId: string | null;
  invoiceId: string | null;
  /** An item that it pays for, where the provider does not name the subscription itself. */
  subscriptionItemId: string | null;
  status: PaymentStatus;
  providerStatus: string | null;
  amount: Money;
  reason: string | null;
  failure: PaymentFailureData | null;
  method: PaymentMethodData | null;
  /**
   * What it tries to pay, where the provider sends no invoices. The invoice is then the sum of
   * its charges. Retries of one charge share its `id`.
   */
  charge: (InvoiceAmounts & { id: string }) | null;
  createdAt: Instant | null;
  paidAt: Instant | null;
  failedAt: Instant | null;
}

export interface BillingData {
  account: AccountData;
  subscription: SubscriptionData;
  subscriptionItem: SubscriptionItemData;
  payment: PaymentData;
}
