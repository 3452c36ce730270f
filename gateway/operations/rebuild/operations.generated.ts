/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type IdentityRebuildStepMutationVariables = Exact<{
  runId: string;
  isFirst: boolean;
}>;


export type IdentityRebuildStepMutation = { step: { remade: number, failed: Array<string> } };

export type CatalogRebuildStepMutationVariables = Exact<{
  runId: string;
  isFirst: boolean;
}>;


export type CatalogRebuildStepMutation = { step: { remade: number, failed: Array<string> } };

export type BillingRebuildStepMutationVariables = Exact<{
  runId: string;
  isFirst: boolean;
}>;


export type BillingRebuildStepMutation = { step: { remade: number, failed: Array<string> } };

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

export const IdentityRebuildStepDocument = new TypedDocumentString(`
    mutation IdentityRebuildStep($runId: String!, $isFirst: Boolean!) {
  step: identityRebuildStep(runId: $runId, isFirst: $isFirst) {
    remade
    failed
  }
}
    `) as unknown as TypedDocumentString<IdentityRebuildStepMutation, IdentityRebuildStepMutationVariables>;
export const CatalogRebuildStepDocument = new TypedDocumentString(`
    mutation CatalogRebuildStep($runId: String!, $isFirst: Boolean!) {
  step: catalogRebuildStep(runId: $runId, isFirst: $isFirst) {
    remade
    failed
  }
}
    `) as unknown as TypedDocumentString<CatalogRebuildStepMutation, CatalogRebuildStepMutationVariables>;
export const BillingRebuildStepDocument = new TypedDocumentString(`
    mutation BillingRebuildStep($runId: String!, $isFirst: Boolean!) {
  step: billingRebuildStep(runId: $runId, isFirst: $isFirst) {
    remade
    failed
  }
}
    `) as unknown as TypedDocumentString<BillingRebuildStepMutation, BillingRebuildStepMutationVariables>;