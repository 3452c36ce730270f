/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Why an API key is not valid. */
export type ApiKeyInvalidReason =
  /** Its time has run out. */
  | 'EXPIRED'
  /** Its customer is a user who is banned. */
  | 'OWNER_BANNED'
  /** Its customer is a user or an organization that has been deleted. */
  | 'OWNER_DELETED'
  /** It has been revoked. */
  | 'REVOKED'
  /** There is no such key, or none in the bucket that was asked for. */
  | 'UNKNOWN';

/** A visit to the page on which a customer manages its billing. */
export type BillingPortalCreateInput = {
  /** The customer's key. By default the caller's active organization, else the caller. */
  customerKey?: string | null | undefined;
  /** Where the customer goes afterwards. */
  returnUrl: string;
};

/** A plan or a pack to buy. */
export type CheckoutCreateInput = {
  /** Where a buyer who gives up goes. */
  cancelUrl?: string | null | undefined;
  /** A code of the offer's provider, or a catalog coupon for a native plan. */
  couponCode?: string | null | undefined;
  /** The customer's key. By default the caller's active organization, else the caller. */
  customerKey?: string | null | undefined;
  /** Makes a retry safe. For 30 days, the same key and input lead to the same checkout or purchase. */
  idempotencyKey?: string | null | undefined;
  /** One of its offers. Needed only where there are several. */
  offerId?: string | null | undefined;
  /** The pack to buy. */
  packKey?: string | null | undefined;
  /** The plan to buy. Give this or `packKey`. */
  planKey?: string | null | undefined;
  /** How many seats or packs. 1 by default. */
  quantity?: number | null | undefined;
  /** Where the buyer goes afterwards. A hosted checkout adds `tollgraph_checkout` to its query, for `checkoutConfirm`. */
  successUrl: string;
};

/** Where a checkout is in its life. */
export type CheckoutStatus =
  /** It was called off. */
  | 'CANCELED'
  /** It went through. */
  | 'COMPLETED'
  /** It was left unfinished. */
  | 'EXPIRED'
  /** Its payment failed for good. */
  | 'FAILED'
  /** Waiting for the customer. */
  | 'OPEN'
  /** Submitted, and waiting for the payment. */
  | 'PROCESSING'
  /** A status that this version does not know. See `providerStatus`. */
  | 'UNKNOWN';

/** An amount of a feature to spend, if the customer may. */
export type EntitlementConsumeInput = {
  /** More than 0, and whole on a COUNT meter. */
  amount: string;
  /** The customer's key. */
  customerKey: string;
  /** The feature's key. */
  featureKey: string;
  /** A repeat for this customer and feature gets the first answer, and spends nothing. */
  idempotencyKey: string;
};

/** One thing that is counted against a limit. */
export type EntitlementItemInput = {
  /** The customer's key. */
  customerKey: string;
  /** The feature's key. */
  featureKey: string;
  /** The merchant's id of the project, member or other thing that is counted. */
  itemKey: string;
};

/** An amount of a feature to hold, if the customer may spend it. */
export type EntitlementReserveInput = {
  /** The most that the work should use: more than 0, and whole on a COUNT meter. */
  amount: string;
  /** The customer's key. */
  customerKey: string;
  /** How long to hold it: 15 minutes by default, and a day at most. */
  expiresIn?: string | null | undefined;
  /** The feature's key. */
  featureKey: string;
  /** A repeat for this customer and feature gets the first answer, and holds no more. */
  idempotencyKey: string;
};

/** What kind of access an entitlement gives. */
export type EntitlementType =
  /** The feature is on. */
  | 'BOOLEAN'
  /** A limit on how many items are held at once, such as projects. */
  | 'COUNTED'
  /** An allowance that usage burns down. */
  | 'METERED'
  /** The feature is on, with a configuration. */
  | 'STATIC';

/** Where an invoice is in its life. */
export type InvoiceStatus =
  /** It can still change. */
  | 'DRAFT'
  /** It holds the lines that are not due yet. */
  | 'GATHERING'
  /** Final and unpaid. A provider's open invoice or pending order has this status. */
  | 'ISSUED'
  /** It is being issued. */
  | 'ISSUING'
  /** Unpaid after its due date. */
  | 'OVERDUE'
  /** Paid. It stays so after a refund. */
  | 'PAID'
  /** Its payment is being collected. */
  | 'PAYMENT_PROCESSING'
  /** Written off. */
  | 'UNCOLLECTIBLE'
  /** A status that this version does not know. See `providerStatus`. */
  | 'UNKNOWN'
  /** Withdrawn. */
  | 'VOIDED';

/** How a price turns a quantity into an amount. */
export type PriceType =
  /** The usage is itself a cost, which is multiplied. */
  | 'DYNAMIC'
  /** A fixed amount, whatever the usage. */
  | 'FLAT'
  /** An amount for each package of units that is begun. */
  | 'PACKAGE'
  /** Amounts that depend on the range that the quantity reaches. */
  | 'TIERED'
  /** An amount for each unit. */
  | 'UNIT';

/** The system that an object comes from. */
export type Provider =
  /** Airwallex Billing. */
  | 'AIRWALLEX'
  /** Clerk, with Clerk Billing. */
  | 'CLERK'
  /** Tollgraph itself. */
  | 'NATIVE'
  /** Polar. */
  | 'POLAR'
  /** Spaire. */
  | 'SPAIRE'
  /** Stripe. */
  | 'STRIPE';

/** What the work behind a reservation has really used. */
export type ReservationSettleInput = {
  /** It may be more than was reserved. 0 gives all of it back. */
  amount: string;
  /** The reservation's id. */
  id: string;
};

/** A subscription to end. */
export type SubscriptionCancelInput = {
  /** Instead of `timing`: the end of this billing period, or of a later one. */
  effectiveAt?: string | null | undefined;
  /** The subscription. */
  id: string;
  /** Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing. */
  idempotencyKey?: string | null | undefined;
  /** IMMEDIATE by default. */
  timing?: Timing | null | undefined;
};

/** A change to another published plan. Customers give only `id`, `timing`, `keepAddons`, `quantity`, `couponCode` and the keys. */
export type SubscriptionChangeInput = {
  /** Periods are counted from here. By default it is the start, or the anchor of the subscription that is replaced. */
  billingAnchor?: string | null | undefined;
  /** The code of a coupon to redeem, in any letter case. It replaces any other. */
  couponCode?: string | null | undefined;
  /** More about it, for people. */
  description?: string | null | undefined;
  /** Instead of `timing`: the end of this billing period, or of a later one. */
  effectiveAt?: string | null | undefined;
  /** The subscription to replace. */
  id: string;
  /** Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing. */
  idempotencyKey?: string | null | undefined;
  /** Keeps the add-ons that the new plan offers too. By default they all end. */
  keepAddons?: boolean | null | undefined;
  /** An object of strings for your own use. Whoever sees the object sees this. */
  metadata?: unknown;
  /** The plan's name by default. */
  name?: string | null | undefined;
  /** One of the plan's offers from the same provider. By default the one of the same cadence. */
  offerId?: string | null | undefined;
  /** The key of a published plan. */
  planKey: string;
  /** Refuses the request unless this is the version on sale. */
  planVersion?: number | null | undefined;
  /** How many seats. By default 1, or those of the subscription that is replaced. */
  quantity?: number | null | undefined;
  /** The key of the phase to start in. Earlier phases are skipped. */
  startingPhase?: string | null | undefined;
  /** IMMEDIATE by default. */
  timing?: Timing | null | undefined;
};

/** How many seats a subscription has. */
export type SubscriptionQuantitySetInput = {
  /** The subscription. */
  id: string;
  /** Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing. */
  idempotencyKey?: string | null | undefined;
  /** The new total. It replaces any number that is scheduled. */
  quantity: number;
  /** IMMEDIATE by default. */
  timing?: Timing | null | undefined;
};

/** Where a subscription is in its life. */
export type SubscriptionStatus =
  /** Running, even if a cancellation is scheduled. Grants access. */
  | 'ACTIVE'
  /** Over. */
  | 'ENDED'
  /** Its first payment has not gone through. */
  | 'INCOMPLETE'
  /** A payment failed. Grants access for the grace period. */
  | 'PAST_DUE'
  /** Stopped for now. */
  | 'PAUSED'
  /** It starts in the future. */
  | 'SCHEDULED'
  /** In a trial. Grants access. */
  | 'TRIALING'
  /** A status that this version does not know. See `providerStatus`. */
  | 'UNKNOWN';

/** When something that is asked of a subscription takes effect. */
export type Timing =
  /** Now. Flat fees are prorated. */
  | 'IMMEDIATE'
  /** At the end of the current billing period, or of a later one if a fee was paid in advance until then. */
  | 'NEXT_BILLING_CYCLE';

export type EntitlementStateFragment = { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null };

export type CheckQueryVariables = Exact<{
  customerKey: string;
  featureKey: string;
}>;


export type CheckQuery = { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null };

export type CheckOwnQueryVariables = Exact<{
  featureKey: string;
}>;


export type CheckOwnQuery = { viewer: { customer: { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null } | null } | null };

export type ConsumeMutationVariables = Exact<{
  input: EntitlementConsumeInput;
}>;


export type ConsumeMutation = { result: { allowed: boolean, entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type ReserveMutationVariables = Exact<{
  input: EntitlementReserveInput;
}>;


export type ReserveMutation = { result: { allowed: boolean, reservation: { id: string, amount: string, expiresAt: string } | null, entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type SettleMutationVariables = Exact<{
  input: ReservationSettleInput;
}>;


export type SettleMutation = { result: { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type AllocateMutationVariables = Exact<{
  input: EntitlementItemInput;
}>;


export type AllocateMutation = { result: { allowed: boolean, entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type ReleaseMutationVariables = Exact<{
  input: EntitlementItemInput;
}>;


export type ReleaseMutation = { result: { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type VerifyApiKeyQueryVariables = Exact<{
  key: string;
  featureKey?: string | null | undefined;
  bucket?: string | null | undefined;
}>;


export type VerifyApiKeyQuery = { apiKeyVerification: { valid: boolean, reason: ApiKeyInvalidReason | null, customer: { key: string } | null, consumer: { name: string, metadata: unknown } | null, entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null } };

export type SubscriptionStateFragment = { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null };

export type BillingStateSubscriptionVariables = Exact<{
  customerKey?: string | null | undefined;
}>;


export type BillingStateSubscription = { billingState: { key: string, name: string | null, subscriptions: { nodes: Array<{ id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null }> } | null, entitlements: Array<{ featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null }> | null } | null };

export type CustomerStateFragment = { key: string, name: string | null, currentPlan: { key: string, name: string | null } | null, subscriptions: { nodes: Array<{ nextPaymentAt: string | null, offerId: string | null, id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, next: { plan: { key: string, name: string | null } | null } | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null }> } | null, entitlements: Array<{ totalAvailable: string | null, featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, feature: { name: string } | null, creditPool: { featureKey: string } | null, currentUsagePeriod: { from: string, to: string | null } | null }> | null, accounts: { nodes: Array<{ provider: Provider }> } | null };

export type OwnCustomerQueryVariables = Exact<{ [key: string]: never; }>;


export type OwnCustomerQuery = { viewer: { customer: { key: string, name: string | null, currentPlan: { key: string, name: string | null } | null, subscriptions: { nodes: Array<{ nextPaymentAt: string | null, offerId: string | null, id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, next: { plan: { key: string, name: string | null } | null } | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null }> } | null, entitlements: Array<{ totalAvailable: string | null, featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, feature: { name: string } | null, creditPool: { featureKey: string } | null, currentUsagePeriod: { from: string, to: string | null } | null }> | null, accounts: { nodes: Array<{ provider: Provider }> } | null } | null } | null };

export type LiveCustomerSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type LiveCustomerSubscription = { billingState: { key: string, name: string | null, currentPlan: { key: string, name: string | null } | null, subscriptions: { nodes: Array<{ nextPaymentAt: string | null, offerId: string | null, id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, next: { plan: { key: string, name: string | null } | null } | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null }> } | null, entitlements: Array<{ totalAvailable: string | null, featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, reserved: string | null, config: unknown, feature: { name: string } | null, creditPool: { featureKey: string } | null, currentUsagePeriod: { from: string, to: string | null } | null }> | null, accounts: { nodes: Array<{ provider: Provider }> } | null } | null };

export type LiveInvoicesSubscriptionVariables = Exact<{ [key: string]: never; }>;


export type LiveInvoicesSubscription = { billingState: { invoices: { nodes: Array<{ id: string, status: InvoiceStatus, issuedAt: string | null, total: { amount: string, currency: string } }> } | null } | null };

export type InvoiceLinksQueryVariables = Exact<{
  id: string;
}>;


export type InvoiceLinksQuery = { invoice: { paymentUrl: string | null, pdfUrl: string | null } | null };

export type OfferStateFragment = { id: string, provider: Provider, billingCadence: string | null, isPerSeat: boolean, externalPlanId: string | null, price: { amount: string, currency: string } | null };

export type PricingQueryVariables = Exact<{ [key: string]: never; }>;


export type PricingQuery = { plans: { nodes: Array<{ key: string, name: string | null, description: string | null, isDefault: boolean, displayOrder: number | null, currency: string | null, offers: Array<{ id: string, provider: Provider, billingCadence: string | null, isPerSeat: boolean, externalPlanId: string | null, price: { amount: string, currency: string } | null }>, phases: Array<{ key: string, name: string, duration: string | null, rateCards: Array<{ name: string, perSeat: boolean, billingCadence: string | null, price: { type: PriceType, quantityPerPackage: string | null, amount: { amount: string, currency: string } | null } | null, entitlementTemplate: { issueAfterReset: string | null, limit: string | null } | null }> }> }> }, packs: Array<{ key: string, name: string, description: string | null, featureKey: string, amount: string, offers: Array<{ id: string, provider: Provider, billingCadence: string | null, isPerSeat: boolean, externalPlanId: string | null, price: { amount: string, currency: string } | null }> }> };

export type CheckoutMutationVariables = Exact<{
  input: CheckoutCreateInput;
}>;


export type CheckoutMutation = { result: { url: string | null, userErrors: Array<{ code: string, message: string }> } };

export type ConfirmCheckoutMutationVariables = Exact<{
  id: string;
}>;


export type ConfirmCheckoutMutation = { result: { status: CheckoutStatus | null, userErrors: Array<{ code: string, message: string }> } };

export type PortalMutationVariables = Exact<{
  input: BillingPortalCreateInput;
}>;


export type PortalMutation = { result: { url: string | null, userErrors: Array<{ code: string, message: string }> } };

export type ChangedFragment = { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> };

export type ChangePlanMutationVariables = Exact<{
  input: SubscriptionChangeInput;
}>;


export type ChangePlanMutation = { result: { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type SetSeatsMutationVariables = Exact<{
  input: SubscriptionQuantitySetInput;
}>;


export type SetSeatsMutation = { result: { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type CancelMutationVariables = Exact<{
  input: SubscriptionCancelInput;
}>;


export type CancelMutation = { result: { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type UndoCancelMutationVariables = Exact<{
  id: string;
}>;


export type UndoCancelMutation = { result: { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type UndoPlanChangeMutationVariables = Exact<{
  id: string;
}>;


export type UndoPlanChangeMutation = { result: { subscription: { id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, quantity: number | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type PreviewFragment = { effectiveAt: string | null, charges: { amount: string, currency: string } | null, credits: { amount: string, currency: string } | null, invoice: { total: { amount: string, currency: string } } | null, droppedAddons: Array<{ name: string }> | null, userErrors: Array<{ code: string, message: string }> };

export type PreviewPlanChangeQueryVariables = Exact<{
  input: SubscriptionChangeInput;
}>;


export type PreviewPlanChangeQuery = { result: { effectiveAt: string | null, charges: { amount: string, currency: string } | null, credits: { amount: string, currency: string } | null, invoice: { total: { amount: string, currency: string } } | null, droppedAddons: Array<{ name: string }> | null, userErrors: Array<{ code: string, message: string }> } };

export type PreviewSeatsQueryVariables = Exact<{
  input: SubscriptionQuantitySetInput;
}>;


export type PreviewSeatsQuery = { result: { effectiveAt: string | null, charges: { amount: string, currency: string } | null, credits: { amount: string, currency: string } | null, invoice: { total: { amount: string, currency: string } } | null, droppedAddons: Array<{ name: string }> | null, userErrors: Array<{ code: string, message: string }> } };

export type LatestCursorQueryVariables = Exact<{ [key: string]: never; }>;


export type LatestCursorQuery = { latestCursor: string };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const CheckDocument = `query($customerKey:String!$featureKey:String!){entitlement(customerKey:$customerKey featureKey:$featureKey){featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}}` as unknown as TypedDocumentString<CheckQuery, CheckQueryVariables>;
export const CheckOwnDocument = `query($featureKey:String!){viewer{customer{entitlement(featureKey:$featureKey){featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}}}}` as unknown as TypedDocumentString<CheckOwnQuery, CheckOwnQueryVariables>;
export const ConsumeDocument = `mutation($input:EntitlementConsumeInput!){result:entitlementConsume(input:$input){allowed entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}userErrors{code message}}}` as unknown as TypedDocumentString<ConsumeMutation, ConsumeMutationVariables>;
export const ReserveDocument = `mutation($input:EntitlementReserveInput!){result:entitlementReserve(input:$input){allowed reservation{id amount expiresAt}entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}userErrors{code message}}}` as unknown as TypedDocumentString<ReserveMutation, ReserveMutationVariables>;
export const SettleDocument = `mutation($input:ReservationSettleInput!){result:reservationSettle(input:$input){entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}userErrors{code message}}}` as unknown as TypedDocumentString<SettleMutation, SettleMutationVariables>;
export const AllocateDocument = `mutation($input:EntitlementItemInput!){result:entitlementAllocate(input:$input){allowed entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}userErrors{code message}}}` as unknown as TypedDocumentString<AllocateMutation, AllocateMutationVariables>;
export const ReleaseDocument = `mutation($input:EntitlementItemInput!){result:entitlementRelease(input:$input){entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}userErrors{code message}}}` as unknown as TypedDocumentString<ReleaseMutation, ReleaseMutationVariables>;
export const VerifyApiKeyDocument = `query($key:String!$featureKey:String$bucket:String){apiKeyVerification(key:$key featureKey:$featureKey bucket:$bucket){valid reason customer{key}consumer{name metadata}entitlement{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}}}` as unknown as TypedDocumentString<VerifyApiKeyQuery, VerifyApiKeyQueryVariables>;
export const BillingStateDocument = `subscription($customerKey:String){billingState(customerKey:$customerKey){key name subscriptions(first:25){nodes{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}}entitlements{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}}}}` as unknown as TypedDocumentString<BillingStateSubscription, BillingStateSubscriptionVariables>;
export const OwnCustomerDocument = `{viewer{customer{key name currentPlan{key name}subscriptions(first:25){nodes{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}nextPaymentAt offerId next{plan{key name}}}}entitlements{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}totalAvailable feature{name}creditPool{featureKey}}accounts(first:10){nodes{provider}}}}}` as unknown as TypedDocumentString<OwnCustomerQuery, OwnCustomerQueryVariables>;
export const LiveCustomerDocument = `subscription{billingState{key name currentPlan{key name}subscriptions(first:25){nodes{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}nextPaymentAt offerId next{plan{key name}}}}entitlements{featureKey type hasAccess balance usage overage reserved config currentUsagePeriod{from to}totalAvailable feature{name}creditPool{featureKey}}accounts(first:10){nodes{provider}}}}` as unknown as TypedDocumentString<LiveCustomerSubscription, LiveCustomerSubscriptionVariables>;
export const LiveInvoicesDocument = `subscription{billingState{invoices(first:12){nodes{id status issuedAt total{amount currency}}}}}` as unknown as TypedDocumentString<LiveInvoicesSubscription, LiveInvoicesSubscriptionVariables>;
export const InvoiceLinksDocument = `query($id:ID!){invoice(id:$id){paymentUrl pdfUrl}}` as unknown as TypedDocumentString<InvoiceLinksQuery, InvoiceLinksQueryVariables>;
export const PricingDocument = `{plans(first:50){nodes{key name description isDefault displayOrder currency offers{id provider billingCadence price{amount currency}isPerSeat externalPlanId}phases{key name duration rateCards{name perSeat billingCadence price{type amount{amount currency}quantityPerPackage}entitlementTemplate{issueAfterReset limit}}}}}packs{key name description featureKey amount offers{id provider billingCadence price{amount currency}isPerSeat externalPlanId}}}` as unknown as TypedDocumentString<PricingQuery, PricingQueryVariables>;
export const CheckoutDocument = `mutation($input:CheckoutCreateInput!){result:checkoutCreate(input:$input){url userErrors{code message}}}` as unknown as TypedDocumentString<CheckoutMutation, CheckoutMutationVariables>;
export const ConfirmCheckoutDocument = `mutation($id:ID!){result:checkoutConfirm(id:$id){status userErrors{code message}}}` as unknown as TypedDocumentString<ConfirmCheckoutMutation, ConfirmCheckoutMutationVariables>;
export const PortalDocument = `mutation($input:BillingPortalCreateInput!){result:billingPortalCreate(input:$input){url userErrors{code message}}}` as unknown as TypedDocumentString<PortalMutation, PortalMutationVariables>;
export const ChangePlanDocument = `mutation($input:SubscriptionChangeInput!){result:subscriptionChange(input:$input){subscription{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}userErrors{code message}}}` as unknown as TypedDocumentString<ChangePlanMutation, ChangePlanMutationVariables>;
export const SetSeatsDocument = `mutation($input:SubscriptionQuantitySetInput!){result:subscriptionQuantitySet(input:$input){subscription{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}userErrors{code message}}}` as unknown as TypedDocumentString<SetSeatsMutation, SetSeatsMutationVariables>;
export const CancelDocument = `mutation($input:SubscriptionCancelInput!){result:subscriptionCancel(input:$input){subscription{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}userErrors{code message}}}` as unknown as TypedDocumentString<CancelMutation, CancelMutationVariables>;
export const UndoCancelDocument = `mutation($id:ID!){result:subscriptionUnscheduleCancellation(id:$id){subscription{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}userErrors{code message}}}` as unknown as TypedDocumentString<UndoCancelMutation, UndoCancelMutationVariables>;
export const UndoPlanChangeDocument = `mutation($id:ID!){result:subscriptionRestore(id:$id){subscription{id provider status grantsAccess trialEndsAt endsAt quantity currentPeriod{from to}plan{key name}}userErrors{code message}}}` as unknown as TypedDocumentString<UndoPlanChangeMutation, UndoPlanChangeMutationVariables>;
export const PreviewPlanChangeDocument = `query($input:SubscriptionChangeInput!){result:subscriptionChangePreview(input:$input){effectiveAt charges{amount currency}credits{amount currency}invoice{total{amount currency}}droppedAddons{name}userErrors{code message}}}` as unknown as TypedDocumentString<PreviewPlanChangeQuery, PreviewPlanChangeQueryVariables>;
export const PreviewSeatsDocument = `query($input:SubscriptionQuantitySetInput!){result:subscriptionQuantityPreview(input:$input){effectiveAt charges{amount currency}credits{amount currency}invoice{total{amount currency}}droppedAddons{name}userErrors{code message}}}` as unknown as TypedDocumentString<PreviewSeatsQuery, PreviewSeatsQueryVariables>;
export const LatestCursorDocument = `{latestCursor}` as unknown as TypedDocumentString<LatestCursorQuery, LatestCursorQueryVariables>;