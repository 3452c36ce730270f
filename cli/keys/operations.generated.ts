/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Keys to import: all of them, or none. */
export type ApiKeysImportInput = {
  /** The bucket of their consumers. `default` by default. */
  bucket?: string | null | undefined;
  /** Whether only to check and count them. */
  dryRun?: boolean | null | undefined;
  /** Up to 1000 keys. */
  keys: Array<ImportedApiKeyInput>;
};

/** A key that is in use already. Give `secret` or `sha256`, and `consumerName` or `customerKey` or both. */
export type ImportedApiKeyInput = {
  /** Its consumer, which is made if need be. The customer's key by default. */
  consumerName?: string | null | undefined;
  /** The consumer's customer. */
  customerKey?: string | null | undefined;
  /** What it is for. */
  description?: string | null | undefined;
  /** When it stops working, in real time. Null for never. */
  expiresAt?: string | null | undefined;
  /** The key itself: 16 to 512 visible ASCII characters. */
  secret?: string | null | undefined;
  /** The key's unsalted SHA-256 in hex, if that is all you have. */
  sha256?: string | null | undefined;
};

export type ApiKeysImportMutationVariables = Exact<{
  input: ApiKeysImportInput;
}>;


export type ApiKeysImportMutation = { apiKeysImport: { importedCount: number | null, skippedCount: number | null, userErrors: Array<{ field: Array<string> | null, message: string }> } };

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

export const ApiKeysImportDocument = new TypedDocumentString(`
    mutation ApiKeysImport($input: ApiKeysImportInput!) {
  apiKeysImport(input: $input) {
    importedCount
    skippedCount
    userErrors {
      field
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ApiKeysImportMutation, ApiKeysImportMutationVariables>;