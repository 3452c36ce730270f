/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type FeatureAccessQueryVariables = Exact<{
  customerKey: string;
  featureKey: string;
}>;


export type FeatureAccessQuery = { entitlement: { hasAccess: boolean } | null };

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

export const FeatureAccessDocument = new TypedDocumentString(`
    query FeatureAccess($customerKey: String!, $featureKey: String!) {
  entitlement(customerKey: $customerKey, featureKey: $featureKey) {
    hasAccess
  }
}
    `) as unknown as TypedDocumentString<FeatureAccessQuery, FeatureAccessQueryVariables>;