/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

export type JoinedBillingEventsSubscriptionVariables = Exact<{
  after?: string | null | undefined;
}>;


export type JoinedBillingEventsSubscription = { billingEvents: { cursor: string, type: string, provider: Provider, customer: { key: string, organization: { name: string | null } | null } | null, subscription: { id: string, status: SubscriptionStatus, grantsAccess: boolean, plan: { key: string, name: string | null } | null } | null } };

export type BillingStateSubscriptionVariables = Exact<{
  customerKey?: string | null | undefined;
}>;


export type BillingStateSubscription = { billingState: { key: string, subscriptions: { nodes: Array<{ status: SubscriptionStatus, grantsAccess: boolean, items: Array<{ quantity: string | null }> }> } | null } | null };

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

export const JoinedBillingEventsDocument = new TypedDocumentString(`
    subscription JoinedBillingEvents($after: String) {
  billingEvents(after: $after) {
    cursor
    type
    provider
    customer {
      key
      organization {
        name
      }
    }
    subscription {
      id
      status
      grantsAccess
      plan {
        key
        name
      }
    }
  }
}
    `) as unknown as TypedDocumentString<JoinedBillingEventsSubscription, JoinedBillingEventsSubscriptionVariables>;
export const BillingStateDocument = new TypedDocumentString(`
    subscription BillingState($customerKey: String) {
  billingState(customerKey: $customerKey) {
    key
    subscriptions {
      nodes {
        status
        grantsAccess
        items {
          quantity
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<BillingStateSubscription, BillingStateSubscriptionVariables>;