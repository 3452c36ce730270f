/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** A change to a customer's credit balance. */
export type CreditBalanceAdjustInput = {
  /** What to add, in major units. Negative to take away, down to zero. */
  amount: string;
  /** An ISO 4217 code. By default the customer's, else that of its last invoice. */
  currency?: string | null | undefined;
  /** The customer's key. */
  customerKey: string;
  /** Makes a retry safe. For 30 days, the same key and input for the same customer give the first result and do nothing. */
  idempotencyKey?: string | null | undefined;
  /** Why. The customer sees it. */
  note?: string | null | undefined;
};

/** What gives a customer a feature. */
export type EntitlementSourceKind =
  /** An add-on of a subscription. */
  | 'ADDON'
  /** A benefit that a provider has granted. */
  | 'BENEFIT'
  /** The plan of every customer who has no other. */
  | 'DEFAULT_PLAN'
  /** `entitlementCreate`. */
  | 'MANUAL'
  /** Packs that were bought. What they bring is in `grants`. */
  | 'PACK'
  /** A balance that a provider keeps. */
  | 'PROVIDER_METER'
  /** A plan that was bought once, for life. */
  | 'PURCHASE'
  /** A subscription's plan, whoever takes the money. */
  | 'SUBSCRIPTION';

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

/** A top-up of a metered entitlement, whatever that comes from. */
export type GrantCreateInput = {
  /** More than 0. */
  amount: string;
  /** The customer's key. */
  customerKey: string;
  /** Now by default. Not before the current usage period. */
  effectiveAt?: string | null | undefined;
  /** By default it never expires. */
  expiresAt?: string | null | undefined;
  /** The feature's key. */
  featureKey: string;
  /** A repeat for this customer and feature gives the first grant, and makes no other. */
  idempotencyKey?: string | null | undefined;
  /** The most that is left of it after a reset. By default, its amount. */
  maxRollover?: string | null | undefined;
  /** Your own notes, such as an order number. */
  metadata?: unknown;
  /** The least that is left of it after a reset. 0 by default. */
  minRollover?: string | null | undefined;
  /** From 1 (the default, burnt first) to 255. */
  priority?: number | null | undefined;
  /** When it goes back to its full amount, whatever the resets. */
  recurrence?: RecurrenceInput | null | undefined;
};

/** Where a grant is in its life. */
export type GrantStatus =
  /** In effect, whether or not anything is left of it. */
  | 'ACTIVE'
  /** Past its `expiresAt`. */
  | 'EXPIRED'
  /** It takes effect in the future. */
  | 'SCHEDULED'
  /** Taken back. */
  | 'VOIDED';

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

/** What says which customer an account is. */
export type LinkSource =
  /** `providerAccountLink`. It overrides the provider. */
  | 'MANUAL'
  /** The account's payer, external id or metadata. */
  | 'PROVIDER'
  /** It has no key of its own, and all its subscriptions, or else all its purchases, name that customer. */
  | 'SALES';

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

/** An account at a provider, and the customer that it belongs to. */
export type ProviderAccountLinkInput = {
  /** The customer's key. The customer need not exist yet. */
  customerKey: string;
  /** The mirrored id, `<provider>:<their id>`. */
  id: string;
};

/** Instants that are a whole number of intervals from an anchor. */
export type RecurrenceInput = {
  /** One of the instants. By default, the start of what recurs. */
  anchor?: string | null | undefined;
  /** The time from one to the next: at least an hour. */
  interval: string;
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

export type CustomerStateSubscriptionVariables = Exact<{
  key: string;
}>;


export type CustomerStateSubscription = { billingState: { key: string, name: string | null, email: string | null, user: { firstName: string | null, lastName: string | null, primaryEmail: string | null, lastSignInAt: string | null, isBanned: boolean | null } | null, organization: { name: string | null, slug: string | null, createdAt: string | null, memberships: { totalCount: number, nodes: Array<{ id: string, role: string, user: { firstName: string | null, lastName: string | null, primaryEmail: string | null } | null }> } | null } | null, accounts: { nodes: Array<{ id: string, provider: Provider, externalId: string, linkSource: LinkSource | null }> } | null, creditBalances: Array<{ available: { amount: string, currency: string } }> | null, subscriptions: { nodes: Array<{ id: string, provider: Provider, status: SubscriptionStatus, grantsAccess: boolean, endsAt: string | null, trialEndsAt: string | null, currentPeriod: { to: string | null } | null, plan: { name: string | null } | null, terms: { name: string } | null, items: Array<{ grantsAccess: boolean, billingCadence: string | null, price: { amount: string, currency: string } | null }> }> } | null, entitlements: Array<{ featureKey: string, type: EntitlementType | null, hasAccess: boolean, balance: string | null, usage: string | null, overage: string | null, totalAvailable: string | null, config: unknown, isSoftLimit: boolean | null, feature: { name: string } | null, currentUsagePeriod: { to: string | null } | null, sources: Array<{ kind: EntitlementSourceKind, provider: Provider, issueAfterReset: string | null, subscription: { id: string } | null }> | null, grants: { nodes: Array<{ id: string, status: GrantStatus, balance: string }> } | null }> | null } | null };

export type CustomerInvoicesQueryVariables = Exact<{
  key: string;
  after?: string | null | undefined;
}>;


export type CustomerInvoicesQuery = { invoices: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, number: string | null, provider: Provider, status: InvoiceStatus, issuedAt: string | null, total: { amount: string, currency: string } }> } };

export type InvoicePdfQueryVariables = Exact<{
  id: string;
}>;


export type InvoicePdfQuery = { invoice: { pdfUrl: string | null } | null };

export type CustomerUsageQueryVariables = Exact<{
  key: string;
  featureKey: string;
  from: string;
  timeZone: string;
}>;


export type CustomerUsageQuery = { customer: { usage: { total: string, rows: Array<{ value: string, period: { from: string } }> } | null } | null };

export type NowQueryVariables = Exact<{ [key: string]: never; }>;


export type NowQuery = { clock: { now: string } };

export type UnlinkedAccountsQueryVariables = Exact<{ [key: string]: never; }>;


export type UnlinkedAccountsQuery = { providerAccounts: { nodes: Array<{ id: string, name: string | null, email: string | null }> } };

export type GrantUnitsMutationVariables = Exact<{
  input: GrantCreateInput;
}>;


export type GrantUnitsMutation = { result: { userErrors: Array<{ message: string }> } };

export type GrantMoneyMutationVariables = Exact<{
  input: CreditBalanceAdjustInput;
}>;


export type GrantMoneyMutation = { result: { userErrors: Array<{ message: string }> } };

export type LinkAccountMutationVariables = Exact<{
  input: ProviderAccountLinkInput;
}>;


export type LinkAccountMutation = { result: { userErrors: Array<{ message: string }> } };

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

export const CustomerStateDocument = new TypedDocumentString(`
    subscription CustomerState($key: String!) {
  billingState(customerKey: $key) {
    key
    name
    email
    user {
      firstName
      lastName
      primaryEmail
      lastSignInAt
      isBanned
    }
    organization {
      name
      slug
      createdAt
      memberships(first: 5) {
        totalCount
        nodes {
          id
          role
          user {
            firstName
            lastName
            primaryEmail
          }
        }
      }
    }
    accounts(first: 20) {
      nodes {
        id
        provider
        externalId
        linkSource
      }
    }
    creditBalances {
      available {
        amount
        currency
      }
    }
    subscriptions(first: 20) {
      nodes {
        id
        provider
        status
        grantsAccess
        endsAt
        trialEndsAt
        currentPeriod {
          to
        }
        plan {
          name
        }
        terms {
          name
        }
        items {
          grantsAccess
          billingCadence
          price {
            amount
            currency
          }
        }
      }
    }
    entitlements {
      featureKey
      type
      hasAccess
      balance
      usage
      overage
      totalAvailable
      config
      isSoftLimit
      feature {
        name
      }
      currentUsagePeriod {
        to
      }
      sources {
        kind
        provider
        issueAfterReset
        subscription {
          id
        }
      }
      grants(first: 10) {
        nodes {
          id
          status
          balance
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<CustomerStateSubscription, CustomerStateSubscriptionVariables>;
export const CustomerInvoicesDocument = new TypedDocumentString(`
    query CustomerInvoices($key: String!, $after: String) {
  invoices(customerKey: $key, first: 8, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      number
      provider
      status
      issuedAt
      total {
        amount
        currency
      }
    }
  }
}
    `) as unknown as TypedDocumentString<CustomerInvoicesQuery, CustomerInvoicesQueryVariables>;
export const InvoicePdfDocument = new TypedDocumentString(`
    query InvoicePdf($id: ID!) {
  invoice(id: $id) {
    pdfUrl
  }
}
    `) as unknown as TypedDocumentString<InvoicePdfQuery, InvoicePdfQueryVariables>;
export const CustomerUsageDocument = new TypedDocumentString(`
    query CustomerUsage($key: String!, $featureKey: String!, $from: DateTime!, $timeZone: String!) {
  customer(key: $key) {
    usage(
      featureKey: $featureKey
      from: $from
      timeZone: $timeZone
      windowSize: DAY
    ) {
      total
      rows {
        value
        period {
          from
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<CustomerUsageQuery, CustomerUsageQueryVariables>;
export const NowDocument = new TypedDocumentString(`
    query Now {
  clock {
    now
  }
}
    `) as unknown as TypedDocumentString<NowQuery, NowQueryVariables>;
export const UnlinkedAccountsDocument = new TypedDocumentString(`
    query UnlinkedAccounts {
  providerAccounts(first: 100, isLinked: false) {
    nodes {
      id
      name
      email
    }
  }
}
    `) as unknown as TypedDocumentString<UnlinkedAccountsQuery, UnlinkedAccountsQueryVariables>;
export const GrantUnitsDocument = new TypedDocumentString(`
    mutation GrantUnits($input: GrantCreateInput!) {
  result: grantCreate(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<GrantUnitsMutation, GrantUnitsMutationVariables>;
export const GrantMoneyDocument = new TypedDocumentString(`
    mutation GrantMoney($input: CreditBalanceAdjustInput!) {
  result: creditBalanceAdjust(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<GrantMoneyMutation, GrantMoneyMutationVariables>;
export const LinkAccountDocument = new TypedDocumentString(`
    mutation LinkAccount($input: ProviderAccountLinkInput!) {
  result: providerAccountLink(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<LinkAccountMutation, LinkAccountMutationVariables>;