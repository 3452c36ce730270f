/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** How a meter turns events into one number. */
export type MeterAggregation =
  /** The mean of the values. */
  | 'AVG'
  /** The number of events. */
  | 'COUNT'
  /** The value of the latest event. */
  | 'LATEST'
  /** The highest value. */
  | 'MAX'
  /** The lowest value. */
  | 'MIN'
  /** The sum of the values. */
  | 'SUM'
  /** The exact number of different values. */
  | 'UNIQUE_COUNT';

export type ImportMetersQueryVariables = Exact<{
  after?: string | null | undefined;
}>;


export type ImportMetersQuery = { meters: { nodes: Array<{ eventType: string, aggregation: MeterAggregation, valueProperty: string | null, groupBy: unknown }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ImportUsageMutationVariables = Exact<{
  events: Array<unknown> | unknown;
}>;


export type ImportUsageMutation = { usageIngest: { accepted: number | null, duplicates: number | null, unreadable: number | null, userErrors: Array<{ field: Array<string> | null, message: string }> } };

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

export const ImportMetersDocument = new TypedDocumentString(`
    query ImportMeters($after: String) {
  meters(after: $after, includeArchived: true) {
    nodes {
      eventType
      aggregation
      valueProperty
      groupBy
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    `) as unknown as TypedDocumentString<ImportMetersQuery, ImportMetersQueryVariables>;
export const ImportUsageDocument = new TypedDocumentString(`
    mutation ImportUsage($events: [JSON!]!) {
  usageIngest(events: $events) {
    accepted
    duplicates
    unreadable
    userErrors {
      field
      message
    }
  }
}
    `) as unknown as TypedDocumentString<ImportUsageMutation, ImportUsageMutationVariables>;