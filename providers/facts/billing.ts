import type { JsonObject } from '../../platform/json.js';
import type { DecimalText } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { Instant, Period } from '../../platform/time/instant.js';
import type { Disputed } from './disputes.js';
import type { Buyer, PurchaseData } from './purchases.js';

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

export interface WithMetadata {
  /** What the merchant stored on the object at the provider. Only backends see it. */
  metadata?: JsonObject | null;
}

/** A paying party as one provider knows it. */
export interface AccountData extends Party, WithMetadata {
  /** The customer that the provider says it is. */
  customerKey: string | null;
  createdAt: Instant | null;
}

export type SubscriptionStatus =
  'SCHEDULED' | 'INCOMPLETE' | 'TRIALING' | 'ACTIVE' | 'PAST_DUE' | 'PAUSED' | 'ENDED' | 'UNKNOWN';

/** What decides the access that a subscription or an item gives. */
export interface Lifecycle {
  /** As last reported. A cancellation that is only scheduled leaves it as it was, and sets `endsAt`. */
  status: SubscriptionStatus;
  providerStatus: string | null;
  startedAt: Instant | null;
  /** When the clock starts a `SCHEDULED` one, with no further word from the provider. */
  startsAt?: Instant | null;
  currentPeriod: Period | null;
  trialEndsAt: Instant | null;
  /** Only where the provider says when. Otherwise the mirror takes the time of the first past-due copy. */
  pastDueAt: Instant | null;
  /** Set by the mirror, for one that ended while it was past due: when that spell began. */
  unpaidSince?: Instant;
  canceledAt: Instant | null;
  endsAt: Instant | null;
}

/** One thing that a subscription buys. */
export interface ItemData {
  id: string;
  /** The provider's own ids and slugs for what is sold, most specific first, as `soldAs` lists them. */
  planRefs: string[];
  quantity: DecimalText | null;
  /** What the whole item costs for each `billingCadence`. Null where that can't be known, never zero. */
  price: Money | null;
  /** Whether it is charged by usage, so that a null `price` is not a missing one. */
  isMetered?: boolean;
  /** The provider's meters whose usage it bills, beyond any credits. */
  meterIds?: string[];
  /** For an item with a lifecycle of its own. */
  nextPayment?: NextPayment | null;
  billingCadence: Duration | null;
}

/** A coupon or discount code. It takes off either a percentage or an amount. */
export interface DiscountData {
  id: string;
  name: string | null;
  code: string | null;
  /** From 0 to 100. */
  percentage: DecimalText | null;
  amount: Money | null;
  /** `once`, `repeating` or `forever`. */
  duration: string | null;
  durationInMonths: number | null;
}

/** What a provider says that it will charge next. */
export interface NextPayment {
  at: Instant;
  /** Null where the provider does not say. */
  amount: Money | null;
}

/** A change that the provider has agreed to, and will make by itself. */
export interface PendingChangeData {
  appliesAt: Instant;
  /** What it will sell then, as in `ItemData`. Empty if that stays. */
  planRefs: string[];
  /** Null if it stays. */
  quantity: DecimalText | null;
}

/** What only mirrored subscriptions have. */
export interface SubscriptionExtras extends WithMetadata {
  cancellationReason: string | null;
  cancellationComment: string | null;
  /** When the provider will pause it, or did. */
  pausesAt: Instant | null;
  resumesAt: Instant | null;
  pendingChange: PendingChangeData | null;
  discounts: DiscountData[];
  /** What the customer entered at checkout. */
  customFields: JsonObject | null;
}

/** A deleted subscription is shown as ended. */
export interface SubscriptionData extends Lifecycle, SubscriptionExtras {
  accountId: string | null;
  /** The customer that the subscription's own metadata names. */
  customerKey: string | null;
  /** The customer that its checkout was opened for. A buyer can change that, so every other link comes first. */
  referencedKey?: string;
  /** Null where items arrive as objects of their own. Their lifecycles then decide the subscription's. */
  items: ItemData[] | null;
  /** The items of a whole copy, where partial copies give `items` too. They supply what those leave out. */
  wholeItems: ItemData[];
  /** Whether the merchant has stopped collecting its payments while it runs on. */
  isCollectionPaused: boolean;
  /** The end of the trial that the provider has last warned of. */
  trialEndNoticeFor: Instant | null;
  /** Without it, one that renews is taken to be paid next at the end of its period. */
  nextPayment?: NextPayment | null;
  createdAt: Instant | null;
}

export interface SubscriptionItemData extends Lifecycle, Omit<ItemData, 'id'> {
  subscriptionId: string;
}

/** A subscription's items, fetched apart from it. It has the subscription's id, and overrides its `items`. */
export interface SubscriptionItemListData {
  items: ItemData[];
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
  tax?: Money | null;
  isProration?: boolean | null;
  /** What the line charges for, as in `ItemData`. */
  planRefs?: string[];
}

export interface InvoiceAmounts {
  subtotal: Money | null;
  tax: Money | null;
  total: Money;
  lines: InvoiceLineData[];
}

/** What only mirrored invoices have. */
export interface InvoiceExtras extends WithMetadata {
  billingReason: string | null;
  description: string | null;
  /** After discounts, before tax. */
  net: Money | null;
  amountPaid: Money | null;
  refundedTax: Money | null;
  /** What the provider keeps. */
  fee: Money | null;
  seats: number | null;
  discounts: DiscountData[];
  customFields: JsonObject | null;
  hostedUrl: string | null;
  pdfUrl: string | null;
}

/** What a record says of where it belongs. It follows the first of these that is known. */
export interface Belonging {
  subscriptionId: string | null;
  invoiceId: string | null;
  accountId: string | null;
}

/** It is shown once its `total` is known. A deleted one is removed. */
export interface InvoiceData extends InvoiceAmounts, InvoiceExtras, Omit<Belonging, 'invoiceId'> {
  /** Set where the provider only collects one of Tollgraph's own invoices, which then stands in for this one. */
  nativeInvoiceId: string | null;
  /** The customer that its own metadata names. It counts only where there is no subscription. */
  customerKey: string | null;
  number: string | null;
  status: InvoiceStatus;
  providerStatus: string | null;
  discount: Money | null;
  creditApplied: Money | null;
  amountDue: Money | null;
  /** With tax. Leave it out where the invoice does not say: its refunds are then added up. */
  refunded: Money | null;
  billedTo: Party | null;
  period: Period | null;
  createdAt: Instant | null;
  issuedAt: Instant | null;
  dueAt: Instant | null;
  paidAt: Instant | null;
  /** How many attempts to collect it have failed. */
  failedAttempts: number | null;
  /** When the latest attempt failed, where a failure may leave that count as it was. */
  failedAt: Instant | null;
  /** When the provider last emailed it. */
  sentAt: Instant | null;
  /** Whether the payment waits for the customer, as for 3-D Secure. */
  actionRequired: boolean | null;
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

/** One attempt to collect money. It is shown once its `amount` is known. */
export interface PaymentData extends Belonging, Disputed, WithMetadata {
  /** An item that it pays for, where the provider does not name the subscription itself. */
  subscriptionItemId: string | null;
  /** The customer that its own metadata names. It counts only where there is no subscription. */
  customerKey: string | null;
  /** Whom its checkout named, where that was complete before the sale had its invoice. */
  buyer?: Buyer;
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

/** Money paid back. With no `invoiceId`, it takes its payment's. It is shown once its `amount` is known. */
export interface RefundData extends Belonging {
  paymentId: string | null;
  status: PaymentStatus;
  providerStatus: string | null;
  /** With tax. */
  amount: Money;
  tax: Money | null;
  reason: string | null;
  createdAt: Instant | null;
}

export type CreditNoteStatus = 'DRAFT' | 'ISSUED' | 'VOIDED' | 'UNKNOWN';

/** It is shown once its `total` is known. */
export interface CreditNoteData extends InvoiceAmounts, Belonging {
  number: string | null;
  status: CreditNoteStatus;
  providerStatus: string | null;
  reason: string | null;
  memo: string | null;
  createdAt: Instant | null;
  issuedAt: Instant | null;
  voidedAt: Instant | null;
}

export type CheckoutStatus =
  'OPEN' | 'PROCESSING' | 'COMPLETED' | 'FAILED' | 'CANCELED' | 'EXPIRED' | 'UNKNOWN';

export interface CheckoutData extends Belonging {
  /** The customer that the checkout itself names. */
  customerKey: string | null;
  status: CheckoutStatus;
  providerStatus: string | null;
  total: Money | null;
  /** What is being bought, as in `ItemData`. */
  planRefs: string[];
  createdAt: Instant | null;
  expiresAt: Instant | null;
}

/** A benefit that an account has been given. */
export interface BenefitGrantData extends Belonging {
  benefitId: string;
  benefitType: string | null;
  description: string | null;
  /** The entitlement that it switches on, if any. */
  featureKey: string | null;
  /**
   * The member of a team that it was given to. One who `isPayer` also gets what the team buys with no seats,
   * and that is the team's.
   */
  holder: { customerKey: string; isPayer: boolean } | null;
  status: BenefitGrantStatus;
  createdAt: Instant | null;
  grantedAt: Instant | null;
  revokedAt: Instant | null;
}

export type BenefitGrantStatus = 'PENDING' | 'GRANTED' | 'REVOKED';

/** The feature that a provider's benefit or meter stands for. It has their id, and overrules their holders' copies. */
export interface FeatureNameData {
  featureKey: string | null;
  description: string | null;
}

export type SeatStatus = 'PENDING' | 'CLAIMED' | 'REVOKED' | 'UNKNOWN';

/** A place on a subscription or order, given to one person. It belongs to whoever pays. */
export interface SeatData extends Belonging {
  status: SeatStatus;
  providerStatus: string | null;
  email: string | null;
  createdAt: Instant | null;
  claimedAt: Instant | null;
  revokedAt: Instant | null;
}

/** Where an account stands on a meter that the provider keeps. */
export interface MeterBalanceData {
  meterId: string;
  /** The entitlement that it shows as, unless a `featureName` says otherwise. */
  featureKey: string;
  credited: DecimalText;
  consumed: DecimalText;
  balance: DecimalText;
}

/** All that an account had at the copy's time. It has the account's id. What it leaves out was over by then. */
export interface AccountSnapshotData {
  /** Only the active and trialing ones. */
  subscriptionIds: string[];
  benefitGrantIds: string[];
  meterBalances: MeterBalanceData[];
}

export interface AggregationErrorData {
  /** The merchant's own id of the usage event. */
  eventId: string | null;
  code: string | null;
  /** The field at fault. */
  source: string | null;
  message: string | null;
}

/** A provider's report of usage events that it could not count. Its id is that of the report's message. */
export interface AggregationFailureData {
  /** When the provider took the events in. */
  period: Period | null;
  failedEventCount: number | null;
  samples: AggregationErrorData[];
  createdAt: Instant | null;
}

export interface BillingData {
  account: AccountData;
  accountSnapshot: AccountSnapshotData;
  subscription: SubscriptionData;
  subscriptionItem: SubscriptionItemData;
  subscriptionItemList: SubscriptionItemListData;
  invoice: InvoiceData;
  payment: PaymentData;
  refund: RefundData;
  creditNote: CreditNoteData;
  checkout: CheckoutData;
  purchase: PurchaseData;
  benefitGrant: BenefitGrantData;
  featureName: FeatureNameData;
  seat: SeatData;
  aggregationFailure: AggregationFailureData;
}
