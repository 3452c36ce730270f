import { type DocumentNode, execute, parse } from 'graphql';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../collections.js';
import type { Transport } from '../runtime/peers.js';
import type { Runtime } from '../runtime/runtime.js';
import { createContext } from './context.js';
import { executeWithin } from './cost/execute.js';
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
  return async ({ query, variables, caller, origin, workLeft }) => {
    const operation = {
      schema: subgraph.built.schema,
      document: parseTrusted(query),
      variableValues: variables,
      contextValue: createContext(runtime, caller, origin),
    };
    if (workLeft === undefined) return execute(operation);
    const result = await executeWithin(workLeft, operation);
    const { isOverspent, spent, spentOnAnswer } = operation.contextValue.budget;
    return { ...result, extensions: { work: isOverspent ? spent : spent - spentOnAnswer } };
  };
}
