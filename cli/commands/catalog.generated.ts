/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** What applying a document does to one thing. */
export type CatalogChangeAction =
  /** Adds it. A plan, add-on or pack goes on sale at once. */
  | 'CREATE'
  /** Puts a new version of a plan, add-on or pack on sale, and archives the one before. */
  | 'PUBLISH'
  /** Brings back an archived meter, feature or coupon. */
  | 'RESTORE'
  /** Changes a meter, feature or coupon in place. */
  | 'UPDATE';

/** A kind of thing in the catalog. */
export type CatalogItemKind =
  /** An add-on. */
  | 'ADDON'
  /** A coupon. */
  | 'COUPON'
  /** A feature. */
  | 'FEATURE'
  /** A meter. */
  | 'METER'
  /** A pack. */
  | 'PACK'
  /** A plan. */
  | 'PLAN';

export type CatalogApplyMutationVariables = Exact<{
  document: unknown;
  dryRun?: boolean | null | undefined;
}>;


export type CatalogApplyMutation = { catalogApply: { changes: Array<{ kind: CatalogItemKind, key: string, action: CatalogChangeAction, version: number | null, differences: Array<{ path: string, before: unknown, after: unknown }> }> | null, warnings: Array<{ code: string, field: Array<string> | null, message: string }> | null, userErrors: Array<{ code: string, field: Array<string> | null, message: string }> } };

export type CatalogExportQueryVariables = Exact<{ [key: string]: never; }>;


export type CatalogExportQuery = { catalogDocument: unknown };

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

export const CatalogApplyDocument = new TypedDocumentString(`
    mutation CatalogApply($document: JSON!, $dryRun: Boolean) {
  catalogApply(document: $document, dryRun: $dryRun) {
    changes {
      kind
      key
      action
      version
      differences {
        path
        before
        after
      }
    }
    warnings {
      code
      field
      message
    }
    userErrors {
      code
      field
      message
    }
  }
}
    `) as unknown as TypedDocumentString<CatalogApplyMutation, CatalogApplyMutationVariables>;
export const CatalogExportDocument = new TypedDocumentString(`
    query CatalogExport {
  catalogDocument
}
    `) as unknown as TypedDocumentString<CatalogExportQuery, CatalogExportQueryVariables>;