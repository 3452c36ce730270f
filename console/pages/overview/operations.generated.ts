/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

export type SummaryQueryVariables = Exact<{ [key: string]: never; }>;


export type SummaryQuery = { subscriptionSummary: { unpricedCount: number, monthlyRevenue: Array<{ amount: string, currency: string }>, monthlyRevenueByProvider: Array<{ provider: Provider, amount: { amount: string, currency: string } }>, countsByStatus: Array<{ status: SubscriptionStatus, count: number }> } };

export type WebhookHealthQueryVariables = Exact<{
  since: string;
}>;


export type WebhookHealthQuery = { recent: { totalCount: number }, pending: { totalCount: number }, failed: { totalCount: number }, latest: { nodes: Array<{ provider: Provider, type: string | null, receivedAt: string }> } };

export type LatestInvoicesQueryVariables = Exact<{ [key: string]: never; }>;


export type LatestInvoicesQuery = { invoices: { nodes: Array<{ provider: Provider, status: InvoiceStatus, issuedAt: string | null, customer: { key: string, name: string | null } | null, total: { amount: string, currency: string } }> } };

export type UnmatchedQueryVariables = Exact<{ [key: string]: never; }>;


export type UnmatchedQuery = { unmatchedSubscriptions: { totalCount: number, nodes: Array<{ provider: Provider, externalIds: Array<string>, subscription: { customer: { key: string, name: string | null } | null } | null }> } };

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

export const SummaryDocument = new TypedDocumentString(`
    query Summary {
  subscriptionSummary {
    monthlyRevenue {
      amount
      currency
    }
    monthlyRevenueByProvider {
      provider
      amount {
        amount
        currency
      }
    }
    unpricedCount
    countsByStatus {
      status
      count
    }
  }
}
    `) as unknown as TypedDocumentString<SummaryQuery, SummaryQueryVariables>;
export const WebhookHealthDocument = new TypedDocumentString(`
    query WebhookHealth($since: DateTime!) {
  recent: webhookDeliveries(first: 1, receivedFrom: $since) {
    totalCount
  }
  pending: webhookDeliveries(first: 1, status: PENDING) {
    totalCount
  }
  failed: webhookDeliveries(first: 1, status: FAILED) {
    totalCount
  }
  latest: webhookDeliveries(first: 1) {
    nodes {
      provider
      type
      receivedAt
    }
  }
}
    `) as unknown as TypedDocumentString<WebhookHealthQuery, WebhookHealthQueryVariables>;
export const LatestInvoicesDocument = new TypedDocumentString(`
    query LatestInvoices {
  invoices(first: 6) {
    nodes {
      provider
      status
      issuedAt
      customer {
        key
        name
      }
      total {
        amount
        currency
      }
    }
  }
}
    `) as unknown as TypedDocumentString<LatestInvoicesQuery, LatestInvoicesQueryVariables>;
export const UnmatchedDocument = new TypedDocumentString(`
    query Unmatched {
  unmatchedSubscriptions(first: 6) {
    totalCount
    nodes {
      provider
      externalIds
      subscription {
        customer {
          key
          name
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<UnmatchedQuery, UnmatchedQueryVariables>;