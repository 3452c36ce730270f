import type { GraphQLResolveInfo } from 'graphql';
import type { SubgraphName } from '../../platform/runtime/peers.js';
import type { Context } from '../../platform/subgraph/context.js';
import type { Router } from '../graphql/prepared-documents.js';

export interface PublicEntity {
  keyField: string;
  /** The subgraph that decides who may see it. */
  owner: SubgraphName;
}

/** The types that a team's subgraph may extend and point at. */
export const PUBLIC_ENTITIES: ReadonlyMap<string, PublicEntity> = new Map<string, PublicEntity>([
  ['User', { keyField: 'id', owner: 'identity' }],
  ['Organization', { keyField: 'id', owner: 'identity' }],
  ['Customer', { keyField: 'key', owner: 'billing' }],
  ['BillingSubscription', { keyField: 'id', owner: 'billing' }],
  ['Invoice', { keyField: 'id', owner: 'billing' }],
  ['Plan', { keyField: 'id', owner: 'catalog' }],
  ['Addon', { keyField: 'id', owner: 'catalog' }],
  ['Feature', { keyField: 'key', owner: 'catalog' }],
  ['Meter', { keyField: 'slug', owner: 'catalog' }],
]);

/** Gives, for each key, a value that its router can resolve fields on, an error, or null if the caller may not see it. */
export type EntityLoader = (
  entity: PublicEntity & { typeName: string },
  keys: readonly string[],
  context: Context,
  info: GraphQLResolveInfo,
) => Promise<unknown[]>;

/** The router of Tollgraph's own subgraphs. */
export interface OwnRouter extends Router {
  loadEntities: EntityLoader;
}

/** Federation lets an `ID` travel as a string or a number. */
export function asKey(value: unknown): string | null {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : null;
}
