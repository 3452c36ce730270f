/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Whether a key or token works. */
export type CredentialStatus =
  /** It is neither expired nor revoked. */
  | 'ACTIVE'
  /** Its time has run out. */
  | 'EXPIRED'
  /** It has been withdrawn for good. */
  | 'REVOKED';

/** A service key to make. */
export type ServiceKeyCreateInput = {
  /** When it stops working. By default, and at the latest, with the caller's key. */
  expiresAt?: string | null | undefined;
  /** What it is for. */
  name: string;
  /** What it may do. The caller must have each of these. */
  scopes: Array<ServiceKeyScope>;
};

/** One thing that a service key may do. A write scope includes its read scope. */
export type ServiceKeyScope =
  /** Read every customer's billing and usage. */
  | 'BILLING_READ'
  /** Also change billing, set up notifications and mint portal tokens. */
  | 'BILLING_WRITE'
  /** Read the whole catalog, with drafts and private plans. */
  | 'CATALOG_READ'
  /** Also change the catalog. */
  | 'CATALOG_WRITE'
  /** Check and consume entitlements, and verify API keys. */
  | 'ENTITLEMENTS_CHECK'
  /** Read users, organizations, consumers and API keys, with private metadata. */
  | 'IDENTITY_READ'
  /** Also manage buckets, consumers and API keys. */
  | 'IDENTITY_WRITE'
  /** Run Tollgraph: deliveries, sync, the audit log, the test clock and service keys. */
  | 'OPERATIONS'
  /** Send usage events. */
  | 'USAGE_INGEST';

export type ServiceKeysQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type ServiceKeysQuery = { serviceKeys: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, name: string, hint: string, scopes: Array<ServiceKeyScope>, status: CredentialStatus, lastUsedAt: string | null }> } };

export type ApiKeysQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type ApiKeysQuery = { apiKeys: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ id: string, description: string | null, hint: string, status: CredentialStatus, lastUsedAt: string | null, consumer: { name: string, customer: { key: string } | null } | null }> } };

export type CreateServiceKeyMutationVariables = Exact<{
  input: ServiceKeyCreateInput;
}>;


export type CreateServiceKeyMutation = { result: { secret: string | null, userErrors: Array<{ message: string }> } };

export type RevokeServiceKeyMutationVariables = Exact<{
  id: string;
}>;


export type RevokeServiceKeyMutation = { result: { userErrors: Array<{ message: string }> } };

export type RevokeApiKeyMutationVariables = Exact<{
  id: string;
}>;


export type RevokeApiKeyMutation = { result: { userErrors: Array<{ message: string }> } };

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

export const ServiceKeysDocument = new TypedDocumentString(`
    query ServiceKeys($after: String) {
  serviceKeys(first: 10, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      name
      hint
      scopes
      status
      lastUsedAt
    }
  }
}
    `) as unknown as TypedDocumentString<ServiceKeysQuery, ServiceKeysQueryVariables>;
export const ApiKeysDocument = new TypedDocumentString(`
    query ApiKeys($after: String) {
  apiKeys(first: 10, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      id
      description
      hint
      status
      lastUsedAt
      consumer {
        name
        customer {
          key
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ApiKeysQuery, ApiKeysQueryVariables>;
export const CreateServiceKeyDocument = new TypedDocumentString(`
    mutation CreateServiceKey($input: ServiceKeyCreateInput!) {
  result: serviceKeyCreate(input: $input) {
    secret
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<CreateServiceKeyMutation, CreateServiceKeyMutationVariables>;
export const RevokeServiceKeyDocument = new TypedDocumentString(`
    mutation RevokeServiceKey($id: ID!) {
  result: serviceKeyRevoke(id: $id) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<RevokeServiceKeyMutation, RevokeServiceKeyMutationVariables>;
export const RevokeApiKeyDocument = new TypedDocumentString(`
    mutation RevokeApiKey($id: ID!) {
  result: apiKeyRevoke(id: $id) {
    userErrors {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<RevokeApiKeyMutation, RevokeApiKeyMutationVariables>;