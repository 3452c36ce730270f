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

export type HeldPlanIdsQueryVariables = Exact<{
  customerKeys: Array<string> | string;
}>;


export type HeldPlanIdsQuery = { heldPlanIds: Array<string> };

export type HeldFeatureKeysQueryVariables = Exact<{
  customerKeys: Array<string> | string;
}>;


export type HeldFeatureKeysQuery = { heldFeatureKeys: Array<string> };

export type CatalogFollowMutationVariables = Exact<{ [key: string]: never; }>;


export type CatalogFollowMutation = { catalogFollow: { isComplete: boolean } };

export type CouponUseQueryVariables = Exact<{
  code: string;
}>;


export type CouponUseQuery = { couponRedemptions: { totalCount: number } | null };

export type MissingSellerSettingsQueryVariables = Exact<{
  providers: Array<Provider> | Provider;
}>;


export type MissingSellerSettingsQuery = { missingSellerSettings: Array<string | null> };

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

export const HeldPlanIdsDocument = new TypedDocumentString(`
    query HeldPlanIds($customerKeys: [String!]!) {
  heldPlanIds(customerKeys: $customerKeys)
}
    `) as unknown as TypedDocumentString<HeldPlanIdsQuery, HeldPlanIdsQueryVariables>;
export const HeldFeatureKeysDocument = new TypedDocumentString(`
    query HeldFeatureKeys($customerKeys: [String!]!) {
  heldFeatureKeys(customerKeys: $customerKeys)
}
    `) as unknown as TypedDocumentString<HeldFeatureKeysQuery, HeldFeatureKeysQueryVariables>;
export const CatalogFollowDocument = new TypedDocumentString(`
    mutation CatalogFollow {
  catalogFollow {
    isComplete
  }
}
    `) as unknown as TypedDocumentString<CatalogFollowMutation, CatalogFollowMutationVariables>;
export const CouponUseDocument = new TypedDocumentString(`
    query CouponUse($code: String!) {
  couponRedemptions(code: $code, first: 1) {
    totalCount
  }
}
    `) as unknown as TypedDocumentString<CouponUseQuery, CouponUseQueryVariables>;
export const MissingSellerSettingsDocument = new TypedDocumentString(`
    query MissingSellerSettings($providers: [Provider!]!) {
  missingSellerSettings(providers: $providers)
}
    `) as unknown as TypedDocumentString<MissingSellerSettingsQuery, MissingSellerSettingsQueryVariables>;