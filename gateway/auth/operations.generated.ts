/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type UserStandingQueryVariables = Exact<{
  userId: string;
  sessionId?: string | null | undefined;
  organizationId?: string | null | undefined;
}>;


export type UserStandingQuery = { userStanding: { isBarred: boolean, sessionIsClosed: boolean, claimIsVoid: boolean, roles: Array<{ organizationId: string, role: string }> } };

export type IssuedCredentialQueryVariables = Exact<{
  secretHash: string;
}>;


export type IssuedCredentialQuery = { issuedCredential: { id: string, isRevoked: boolean, expiresAt: string | null, scopes: Array<string>, customerKey: string | null, meterSlugs: Array<string> | null } | null };

export type CredentialsUsedMutationVariables = Exact<{
  ids: Array<string> | string;
}>;


export type CredentialsUsedMutation = { credentialsUsed: { count: number } };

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

export const UserStandingDocument = new TypedDocumentString(`
    query UserStanding($userId: ID!, $sessionId: ID, $organizationId: ID) {
  userStanding(
    userId: $userId
    sessionId: $sessionId
    organizationId: $organizationId
  ) {
    isBarred
    sessionIsClosed
    claimIsVoid
    roles {
      organizationId
      role
    }
  }
}
    `) as unknown as TypedDocumentString<UserStandingQuery, UserStandingQueryVariables>;
export const IssuedCredentialDocument = new TypedDocumentString(`
    query IssuedCredential($secretHash: String!) {
  issuedCredential(secretHash: $secretHash) {
    id
    isRevoked
    expiresAt
    scopes
    customerKey
    meterSlugs
  }
}
    `) as unknown as TypedDocumentString<IssuedCredentialQuery, IssuedCredentialQueryVariables>;
export const CredentialsUsedDocument = new TypedDocumentString(`
    mutation CredentialsUsed($ids: [ID!]!) {
  credentialsUsed(ids: $ids) {
    count
  }
}
    `) as unknown as TypedDocumentString<CredentialsUsedMutation, CredentialsUsedMutationVariables>;