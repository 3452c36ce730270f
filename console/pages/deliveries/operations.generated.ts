/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** How a delivery reached the inbox. */
export type DeliverySource =
  /** Tollgraph fetched it from the provider's API. */
  | 'FETCH'
  /** The provider sent it. */
  | 'WEBHOOK';

/** What became of a delivery. */
export type DeliveryStatus =
  /** Taken by every subgraph, even if it was stale and changed nothing. */
  | 'APPLIED'
  /** It can't be applied. See `error`. It holds up nothing else, and can be replayed. */
  | 'FAILED'
  /** Its event type means nothing to this version. */
  | 'IGNORED'
  /** Stored, and not yet taken by every subgraph. */
  | 'PENDING';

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

export type DeliveriesQueryVariables = Exact<{
  provider?: Provider | null | undefined;
  status?: DeliveryStatus | null | undefined;
  type?: string | null | undefined;
  after?: string | null | undefined;
}>;


export type DeliveriesQuery = { webhookDeliveries: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, provider: Provider, type: string | null, status: DeliveryStatus, error: string | null, receivedAt: string }> } };

export type DeliveryQueryVariables = Exact<{
  id: string;
}>;


export type DeliveryQuery = { webhookDelivery: { provider: Provider, source: DeliverySource, messageId: string, type: string | null, status: DeliveryStatus, error: string | null, receivedAt: string, payload: unknown } | null };

export type ReplayMutationVariables = Exact<{
  id: string;
}>;


export type ReplayMutation = { result: { userErrors: Array<{ message: string }> } };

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

export const DeliveriesDocument = new TypedDocumentString(`
    query Deliveries($provider: Provider, $status: DeliveryStatus, $type: String, $after: String) {
  webhookDeliveries(
    first: 20
    provider: $provider
    status: $status
    type: $type
    after: $after
  ) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      provider
      type
      status
      error
      receivedAt
    }
  }
}
    `) as unknown as TypedDocumentString<DeliveriesQuery, DeliveriesQueryVariables>;
export const DeliveryDocument = new TypedDocumentString(`
    query Delivery($id: ID!) {
  webhookDelivery(id: $id) {
    provider
    source
    messageId
    type
    status
    error
    receivedAt
    payload
  }
}
    `) as unknown as TypedDocumentString<DeliveryQuery, DeliveryQueryVariables>;
export const ReplayDocument = new TypedDocumentString(`
    mutation Replay($id: ID!) {
  result: webhookDeliveryReplay(id: $id) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ReplayMutation, ReplayMutationVariables>;