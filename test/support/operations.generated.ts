/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

export type ClockAdvanceMutationVariables = Exact<{
  to: string;
}>;


export type ClockAdvanceMutation = { clockAdvance: { now: string | null, userErrors: Array<{ code: string, message: string }> } };

export type DeliveriesQueryVariables = Exact<{
  status?: DeliveryStatus | null | undefined;
  provider?: Provider | null | undefined;
  type?: string | null | undefined;
}>;


export type DeliveriesQuery = { webhookDeliveries: { totalCount: number, nodes: Array<{ id: string, provider: Provider, type: string | null, status: DeliveryStatus, error: string | null, payload: unknown }> } };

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

export const ClockAdvanceDocument = new TypedDocumentString(`
    mutation ClockAdvance($to: DateTime!) {
  clockAdvance(to: $to) {
    now
    userErrors {
      code
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ClockAdvanceMutation, ClockAdvanceMutationVariables>;
export const DeliveriesDocument = new TypedDocumentString(`
    query Deliveries($status: DeliveryStatus, $provider: Provider, $type: String) {
  webhookDeliveries(first: 100, status: $status, provider: $provider, type: $type) {
    totalCount
    nodes {
      id
      provider
      type
      status
      error
      payload
    }
  }
}
    `) as unknown as TypedDocumentString<DeliveriesQuery, DeliveriesQueryVariables>;