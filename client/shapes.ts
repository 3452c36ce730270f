// What the client's methods take and give.

import type { FeatureKey, PackKey, PlanKey } from './keys.js';
import type {
  BillingStateSubscription,
  CancelMutationVariables,
  CheckoutCreateInput,
  CustomerStateFragment,
  EntitlementStateFragment,
  OfferStateFragment,
  PreviewFragment,
  PricingQuery,
  ReserveMutation,
  SubscriptionChangeInput,
  SubscriptionQuantitySetInput,
  SubscriptionStateFragment,
  VerifyApiKeyQuery,
} from './operations.generated.js';

export type Entitlement = EntitlementStateFragment;
export type BillingState = NonNullable<BillingStateSubscription['billingState']>;
export type Customer = CustomerStateFragment;
export type OwnSubscription = NonNullable<Customer['subscriptions']>['nodes'][number];
export type Subscription = SubscriptionStateFragment;
export type Offer = OfferStateFragment;
export type Money = NonNullable<Offer['price']>;
export type Plan = PricingQuery['plans']['nodes'][number] & { key: PlanKey };
export type Pack = NonNullable<PricingQuery['packs']>[number] & { key: PackKey };
export type Preview = Omit<PreviewFragment, 'userErrors'>;
export type Reservation = NonNullable<ReserveMutation['result']['reservation']>;
export type ApiKeyVerification = VerifyApiKeyQuery['apiKeyVerification'];

export interface Pricing {
  plans: Plan[];
  packs: Pack[];
}

/** Plain data, which a server hands to `<TollgraphProvider>`. */
export interface InitialState {
  customer: Customer | null;
  pricing: Pricing;
}

/** Do the work only if `allowed` is true. */
export interface Decision {
  allowed: boolean;
  entitlement: Entitlement | null;
}

export type Purchase = Omit<CheckoutCreateInput, 'planKey' | 'packKey' | 'successUrl'> &
  ({ planKey: PlanKey; packKey?: never } | { packKey: PackKey; planKey?: never });
export type PlanChange = SubscriptionChangeInput & { planKey: PlanKey };
export type SeatChange = SubscriptionQuantitySetInput;
export type Cancellation = CancelMutationVariables['input'];

export interface CountedItem {
  customerKey: string;
  featureKey: FeatureKey;
  /** Your id of the project, member or other thing that is counted. */
  itemKey: string;
}

export interface Spend {
  customerKey: string;
  featureKey: FeatureKey;
  /** 1 by default. Give a string where a number would round. */
  amount?: number | string;
  /** By default a new one, which covers this call's own retries. Give your own to cover yours. */
  idempotencyKey?: string;
}

export interface UsageEvent {
  /** The event type that a meter reads. */
  type: string;
  /** The customer's key, or one of its subject keys. */
  subject: string;
  data?: Record<string, unknown>;
  /** By default a new one, which covers this call's own retries. Give your own to cover yours. */
  id?: string;
  source?: string;
  /** By default, when it arrives. */
  time?: Date | string;
  consumer?: string;
}
