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

/** How a fetched object differs from the mirror. */
export type SyncAction =
  /** The mirror lacked it. */
  | 'CREATED'
  /** The provider no longer has it. */
  | 'DELETED'
  /** It can't be translated. It is kept as a failed delivery. */
  | 'UNREADABLE'
  /** The mirror had other values. */
  | 'UPDATED';

/** Where a sync run stands. */
export type SyncRunStatus =
  /** Someone stopped it. What it had stored stays. */
  | 'CANCELED'
  /** It stopped early. See `error`. Starting again resumes it. */
  | 'FAILED'
  /** Under way, or waiting for a process to take it up. */
  | 'RUNNING'
  /** Every step is over, and all that it stored is applied. */
  | 'SUCCEEDED';

/** The input of `syncStart`. */
export type SyncStartInput = {
  /** Delete even if most mirrored users, organizations, accounts or subscriptions are gone. */
  allowMassDeletion?: boolean | null | undefined;
  /** Only report the differences. */
  dryRun?: boolean | null | undefined;
  /** Whose account to read. It needs an API key. */
  provider: Provider;
  /** Start from the beginning, and cancel any run of this provider that is under way. */
  restart?: boolean | null | undefined;
};

/** What a step of a sync run does. */
export type SyncStepKind =
  /** Pages through one of the provider's lists. */
  | 'LIST'
  /** Fetches each mirrored object that no list showed, and deletes it if it is gone. */
  | 'VERIFY';

/** Where a step of a sync run stands. */
export type SyncStepStatus =
  /** Complete. */
  | 'DONE'
  /** Not over yet. A run works on its first pending step. */
  | 'PENDING'
  /** The account or its API key has no such list. */
  | 'SKIPPED';

export type SyncStartMutationVariables = Exact<{
  input: SyncStartInput;
}>;


export type SyncStartMutation = { syncStart: { isResumed: boolean | null, run: { id: string } | null, userErrors: Array<{ code: string, message: string }> } };

export type SyncProgressQueryVariables = Exact<{
  id: string;
}>;


export type SyncProgressQuery = { syncRun: { id: string, provider: Provider, status: SyncRunStatus, dryRun: boolean, error: string | null, counts: { fetched: number, created: number, updated: number, deleted: number, unreadable: number }, steps: Array<{ kind: SyncStepKind, name: string, status: SyncStepStatus, note: string | null, counts: { fetched: number, created: number, updated: number, deleted: number, unreadable: number } }> } | null };

export type SyncChangesQueryVariables = Exact<{
  id: string;
  after?: string | null | undefined;
}>;


export type SyncChangesQuery = { syncRun: { changes: { nodes: Array<{ action: SyncAction, kind: string, objectId: string | null, error: string | null, fields: Array<{ name: string, before: string | null, after: string | null }> }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } } | null };

export type SyncTallyFragment = { fetched: number, created: number, updated: number, deleted: number, unreadable: number };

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
export const SyncTallyFragmentDoc = new TypedDocumentString(`
    fragment SyncTally on SyncCounts {
  fetched
  created
  updated
  deleted
  unreadable
}
    `, {"fragmentName":"SyncTally"}) as unknown as TypedDocumentString<SyncTallyFragment, unknown>;
export const SyncStartDocument = new TypedDocumentString(`
    mutation SyncStart($input: SyncStartInput!) {
  syncStart(input: $input) {
    isResumed
    run {
      id
    }
    userErrors {
      code
      message
    }
  }
}
    `) as unknown as TypedDocumentString<SyncStartMutation, SyncStartMutationVariables>;
export const SyncProgressDocument = new TypedDocumentString(`
    query SyncProgress($id: ID!) {
  syncRun(id: $id) {
    id
    provider
    status
    dryRun
    error
    counts {
      ...SyncTally
    }
    steps {
      kind
      name
      status
      note
      counts {
        ...SyncTally
      }
    }
  }
}
    fragment SyncTally on SyncCounts {
  fetched
  created
  updated
  deleted
  unreadable
}`) as unknown as TypedDocumentString<SyncProgressQuery, SyncProgressQueryVariables>;
export const SyncChangesDocument = new TypedDocumentString(`
    query SyncChanges($id: ID!, $after: String) {
  syncRun(id: $id) {
    changes(after: $after) {
      nodes {
        action
        kind
        objectId
        error
        fields {
          name
          before
          after
        }
      }
      pageInfo {
        hasNextPage
        endCursor
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SyncChangesQuery, SyncChangesQueryVariables>;