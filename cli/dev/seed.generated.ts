/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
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

/** Instants that are a whole number of intervals from an anchor. */
export type RecurrenceInput = {
  /** One of the instants. By default, the start of what recurs. */
  anchor?: string | null | undefined;
  /** The time from one to the next: at least an hour. */
  interval: string;
};

export type SeedCatalogMutationVariables = Exact<{
  document: unknown;
}>;


export type SeedCatalogMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedUsageMutationVariables = Exact<{
  events: Array<unknown> | unknown;
}>;


export type SeedUsageMutation = { result: { userErrors: Array<{ message: string }> } };

export type SeedGrantMutationVariables = Exact<{
  input: GrantCreateInput;
}>;


export type SeedGrantMutation = { result: { userErrors: Array<{ message: string }> } };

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

export const SeedCatalogDocument = new TypedDocumentString(`
    mutation SeedCatalog($document: JSON!) {
  result: catalogApply(document: $document) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedCatalogMutation, SeedCatalogMutationVariables>;
export const SeedUsageDocument = new TypedDocumentString(`
    mutation SeedUsage($events: [JSON!]!) {
  result: usageIngest(events: $events) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedUsageMutation, SeedUsageMutationVariables>;
export const SeedGrantDocument = new TypedDocumentString(`
    mutation SeedGrant($input: GrantCreateInput!) {
  result: grantCreate(input: $input) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SeedGrantMutation, SeedGrantMutationVariables>;