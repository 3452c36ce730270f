import type { Graph } from '../connect.js';
import { ImportMetersDocument, type ImportMetersQuery } from './operations.generated.js';

export type Meter = ImportMetersQuery['meters']['nodes'][number];

/** A place in an event's data that a meter reads. It tells how a column is spelled and whether it holds numbers. */
export interface MeteredField {
  eventType: string;
  path: string[];
  isNumber: boolean;
}

export async function listMeters(graph: Graph, after: string | null = null): Promise<Meter[]> {
  const { nodes, pageInfo } = (await graph(ImportMetersDocument, { after })).meters;
  return pageInfo.hasNextPage ? [...nodes, ...(await listMeters(graph, pageInfo.endCursor))] : nodes;
}

export function fieldsOf({ eventType, aggregation, valueProperty, groupBy }: Meter): MeteredField[] {
  const field = (jsonPath: string, isNumber: boolean): MeteredField => ({
    eventType,
    path: Array.from(
      jsonPath.matchAll(/\.([^.[]+)|\[(['"])(.*?)\2\]/g),
      (match) => match[1] ?? match[3] ?? '',
    ),
    isNumber,
  });
  return [
    ...Object.values(groupBy as Record<string, string>).map((jsonPath) => field(jsonPath, false)),
    ...(valueProperty === null ? [] : [field(valueProperty, aggregation !== 'UNIQUE_COUNT')]),
  ];
}
