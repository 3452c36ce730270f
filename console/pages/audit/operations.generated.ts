/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** The kind of credential behind an action. */
export type AuditActorType =
  /** The admin key, or the command working on the database. */
  | 'ADMIN'
  /** None, or one that was refused. */
  | 'ANONYMOUS'
  /** A customer's portal token. */
  | 'PORTAL_TOKEN'
  /** A backend's service key. */
  | 'SERVICE_KEY'
  /** A user's token. */
  | 'USER';

/** How an action ended. */
export type AuditOutcome =
  /** The actor was not allowed to do it. */
  | 'DENIED'
  /** Tollgraph could not finish it. */
  | 'FAILED'
  /** Its input was at fault, or the state did not allow it. */
  | 'REJECTED'
  /** It was carried out. */
  | 'SUCCEEDED';

export type AuditLogQueryVariables = Exact<{
  action?: string | null | undefined;
  outcome?: AuditOutcome | null | undefined;
  after?: string | null | undefined;
}>;


export type AuditLogQuery = { auditEntries: { pageInfo: { hasNextPage: boolean, endCursor: string | null }, nodes: Array<{ action: string, outcome: AuditOutcome, errorCodes: Array<string>, occurredAt: string, address: string | null, actor: { type: AuditActorType, id: string | null, impersonatorId: string | null }, resources: Array<{ type: string, id: string }> }> } };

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

export const AuditLogDocument = new TypedDocumentString(`
    query AuditLog($action: String, $outcome: AuditOutcome, $after: String) {
  auditEntries(first: 20, action: $action, outcome: $outcome, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      action
      outcome
      errorCodes
      occurredAt
      address
      actor {
        type
        id
        impersonatorId
      }
      resources {
        type
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<AuditLogQuery, AuditLogQueryVariables>;