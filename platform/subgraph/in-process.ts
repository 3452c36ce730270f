import { type DocumentNode, execute, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../collections.js';
import type { Transport } from '../runtime/peers.js';
import type { Runtime } from '../runtime/runtime.js';
import { createContext } from './context.js';
import type { Subgraph } from './subgraph.js';

const documents = new LRUCache<string, DocumentNode>({
  maxSize: 1_000_000,
  sizeCalculation: (_, query) => query.length + 1,
});

/** For operations from Tollgraph's own source or gateway, which need no validating. */
export function parseTrusted(query: string): DocumentNode {
  return getOrCreate<string, DocumentNode>(documents, query, () => parse(query));
}

export function inProcessTransport(runtime: Runtime, subgraph: Subgraph): Transport {
  return async ({ query, variables, caller, origin }) =>
    execute({
      schema: subgraph.built.schema,
      document: parseTrusted(query),
      variableValues: variables,
      contextValue: createContext(runtime, caller, origin),
    });
}
