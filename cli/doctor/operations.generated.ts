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

export type LeftoversQueryVariables = Exact<{ [key: string]: never; }>;


export type LeftoversQuery = { isRebuildDue: boolean, offerWarnings: Array<{ message: string }>, failed: { totalCount: number, nodes: Array<{ id: string, provider: Provider, type: string | null, error: string | null }> }, unmatched: { totalCount: number, nodes: Array<{ id: string, provider: Provider, externalIds: Array<string> }> }, unlinked: { totalCount: number, nodes: Array<{ id: string, name: string | null }> } };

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

export const LeftoversDocument = new TypedDocumentString(`
    query Leftovers {
  isRebuildDue
  offerWarnings {
    message
  }
  failed: webhookDeliveries(first: 20, status: FAILED) {
    totalCount
    nodes {
      id
      provider
      type
      error
    }
  }
  unmatched: unmatchedSubscriptions(first: 20) {
    totalCount
    nodes {
      id
      provider
      externalIds
    }
  }
  unlinked: providerAccounts(first: 20, isLinked: false) {
    totalCount
    nodes {
      id
      name
    }
  }
}
    `) as unknown as TypedDocumentString<LeftoversQuery, LeftoversQueryVariables>;