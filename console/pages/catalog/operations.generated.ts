/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

/** Where a version of a plan is in its life. */
export type PlanStatus =
  /** On sale. */
  | 'ACTIVE'
  /** No longer on sale. Its subscribers keep it. */
  | 'ARCHIVED'
  /** Not published yet. */
  | 'DRAFT'
  /** Published, with a start in the future. */
  | 'SCHEDULED';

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

/** Expected usage of one feature. */
export type QuoteUsageInput = {
  /** The feature. One that the plan does not price by usage, itself or through a credit pool, is passed over. */
  featureKey: string;
  /** The usage in one period of its rate card. */
  quantity: string;
};

/** Which prices a rate card may have. */
export type RateCardType =
  /** A flat price, or none. */
  | 'FLAT_FEE'
  /** Any price, or none. */
  | 'USAGE_BASED';

/** What a line of a rated price is for. */
export type RatedLineKind =
  /** A flat price, or the flat part of a tier. */
  | 'FLAT'
  /** What is missing to reach the minimum. */
  | 'MINIMUM'
  /** Units, packages or metered cost. */
  | 'USAGE';

/** Which tiers price a quantity. */
export type TierMode =
  /** Each tier that is reached prices its own share. */
  | 'GRADUATED'
  /** The highest tier that is reached prices all of it. */
  | 'VOLUME';

export type PlansQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type PlansQuery = { plans: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, key: string, version: number, name: string | null, description: string | null, status: PlanStatus, isPrivate: boolean, billingCadence: string | null, soldAs: Array<{ provider: Provider, externalId: string }>, quote: { total: { amount: string, currency: string } } | null, phases: Array<{ key: string, name: string, duration: string | null, rateCards: Array<{ key: string, name: string, billingCadence: string | null, type: RateCardType, entitlementTemplate: { type: EntitlementType, issueAfterReset: string | null, usagePeriod: string | null } | null, price: { type: PriceType, mode: TierMode | null, multiplier: string | null, quantityPerPackage: string | null, amount: { amount: string, currency: string } | null, tiers: Array<{ upToAmount: string | null, unitPrice: { amount: string, currency: string } | null, flatPrice: { amount: string, currency: string } | null }> | null } | null }> }> }> } };

export type ProviderPlansQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type ProviderPlansQuery = { plans: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, key: string, name: string | null, provider: Provider, status: PlanStatus, providerOffer: { billingCadence: string | null, basePrice: { amount: string, currency: string } | null } | null }> } };

export type QuoteQueryVariables = Exact<{
  key: string;
  version: number;
  usage?: Array<QuoteUsageInput> | QuoteUsageInput | null | undefined;
}>;


export type QuoteQuery = { plan: { quote: { total: { amount: string, currency: string }, oneTimeTotal: { amount: string, currency: string }, items: Array<{ rateCard: { name: string }, charge: { lines: Array<{ name: string, kind: RatedLineKind, quantity: string, unitAmount: { amount: string, currency: string }, total: { amount: string, currency: string } }> } }> } | null } | null };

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

export const PlansDocument = new TypedDocumentString(`
    query Plans($after: String) {
  plans(first: 100, after: $after, provider: NATIVE) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      key
      version
      name
      description
      status
      isPrivate
      billingCadence
      soldAs {
        provider
        externalId
      }
      quote {
        total {
          amount
          currency
        }
      }
      phases {
        key
        name
        duration
        rateCards {
          key
          name
          billingCadence
          type
          entitlementTemplate {
            type
            issueAfterReset
            usagePeriod
          }
          price {
            type
            mode
            multiplier
            quantityPerPackage
            amount {
              amount
              currency
            }
            tiers {
              upToAmount
              unitPrice {
                amount
                currency
              }
              flatPrice {
                amount
                currency
              }
            }
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<PlansQuery, PlansQueryVariables>;
export const ProviderPlansDocument = new TypedDocumentString(`
    query ProviderPlans($after: String) {
  plans(first: 100, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      key
      name
      provider
      status
      providerOffer {
        billingCadence
        basePrice {
          amount
          currency
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ProviderPlansQuery, ProviderPlansQueryVariables>;
export const QuoteDocument = new TypedDocumentString(`
    query Quote($key: String!, $version: Int!, $usage: [QuoteUsageInput!]) {
  plan(key: $key, version: $version) {
    quote(usage: $usage) {
      total {
        amount
        currency
      }
      oneTimeTotal {
        amount
        currency
      }
      items {
        rateCard {
          name
        }
        charge {
          lines {
            name
            kind
            quantity
            unitAmount {
              amount
              currency
            }
            total {
              amount
              currency
            }
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<QuoteQuery, QuoteQueryVariables>;