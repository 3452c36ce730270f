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

export type DeliveryOutcomeQueryVariables = Exact<{
  id: string;
}>;


export type DeliveryOutcomeQuery = { webhookDelivery: { type: string | null, status: DeliveryStatus, error: string | null } | null };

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

export const DeliveryOutcomeDocument = new TypedDocumentString(`
    query DeliveryOutcome($id: ID!) {
  webhookDelivery(id: $id) {
    type
    status
    error
  }
}
    `) as unknown as TypedDocumentString<DeliveryOutcomeQuery, DeliveryOutcomeQueryVariables>;