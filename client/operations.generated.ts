/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

export type EntitlementStateFragment = { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null };

export type CheckQueryVariables = Exact<{
  customerKey: string;
  featureKey: string;
}>;


export type CheckQuery = { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null };

export type CheckOwnQueryVariables = Exact<{
  featureKey: string;
}>;


export type CheckOwnQuery = { viewer: { customer: { entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null } | null } | null };

export type ConsumeMutationVariables = Exact<{
  input: EntitlementConsumeInput;
}>;


export type ConsumeMutation = { entitlementConsume: { allowed: boolean, entitlement: { featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null } | null, userErrors: Array<{ code: string, message: string }> } };

export type BillingStateSubscriptionVariables = Exact<{
  customerKey?: string | null | undefined;
}>;


export type BillingStateSubscription = { billingState: { key: string, name: string | null, subscriptions: { nodes: Array<{ id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, trialEndsAt: string | null, endsAt: string | null, currentPeriod: { from: string, to: string | null } | null, plan: { key: string, name: string | null } | null }> } | null, entitlements: Array<{ featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, config: unknown, currentUsagePeriod: { from: string, to: string | null } | null }> | null } | null };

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
export const EntitlementStateFragmentDoc = /*#__PURE__*/ new TypedDocumentString(`
    fragment EntitlementState on Entitlement {
  featureKey
  type
  hasAccess
  balance
  usage
  overage
  config
  currentUsagePeriod {
    from
    to
  }
}
    `, {"fragmentName":"EntitlementState"}) as unknown as TypedDocumentString<EntitlementStateFragment, unknown>;
export const CheckDocument = /*#__PURE__*/ new TypedDocumentString(`
    query Check($customerKey: String!, $featureKey: String!) {
  entitlement(customerKey: $customerKey, featureKey: $featureKey) {
    ...EntitlementState
  }
}
    fragment EntitlementState on Entitlement {
  featureKey
  type
  hasAccess
  balance
  usage
  overage
  config
  currentUsagePeriod {
    from
    to
  }
}`) as unknown as TypedDocumentString<CheckQuery, CheckQueryVariables>;
export const CheckOwnDocument = /*#__PURE__*/ new TypedDocumentString(`
    query CheckOwn($featureKey: String!) {
  viewer {
    customer {
      entitlement(featureKey: $featureKey) {
        ...EntitlementState
      }
    }
  }
}
    fragment EntitlementState on Entitlement {
  featureKey
  type
  hasAccess
  balance
  usage
  overage
  config
  currentUsagePeriod {
    from
    to
  }
}`) as unknown as TypedDocumentString<CheckOwnQuery, CheckOwnQueryVariables>;
export const ConsumeDocument = /*#__PURE__*/ new TypedDocumentString(`
    mutation Consume($input: EntitlementConsumeInput!) {
  entitlementConsume(input: $input) {
    allowed
    entitlement {
      ...EntitlementState
    }
    userErrors {
      code
      message
    }
  }
}
    fragment EntitlementState on Entitlement {
  featureKey
  type
  hasAccess
  balance
  usage
  overage
  config
  currentUsagePeriod {
    from
    to
  }
}`) as unknown as TypedDocumentString<ConsumeMutation, ConsumeMutationVariables>;
export const BillingStateDocument = /*#__PURE__*/ new TypedDocumentString(`
    subscription BillingState($customerKey: String) {
  billingState(customerKey: $customerKey) {
    key
    name
    subscriptions(first: 25) {
      nodes {
        id
        provider
        status
        grantsAccess
        trialEndsAt
        endsAt
        currentPeriod {
          from
          to
        }
        plan {
          key
          name
        }
      }
    }
    entitlements {
      ...EntitlementState
    }
  }
}
    fragment EntitlementState on Entitlement {
  featureKey
  type
  hasAccess
  balance
  usage
  overage
  config
  currentUsagePeriod {
    from
    to
  }
}`) as unknown as TypedDocumentString<BillingStateSubscription, BillingStateSubscriptionVariables>;
export const LatestCursorDocument = /*#__PURE__*/ new TypedDocumentString(`
    query LatestCursor {
  latestCursor
}
    `) as unknown as TypedDocumentString<LatestCursorQuery, LatestCursorQueryVariables>;