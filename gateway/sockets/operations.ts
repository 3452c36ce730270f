import {
  type DocumentNode,
  type ExecutionArgs,
  getOperationAST,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  specifiedRules,
  validate,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import { LRUCache } from 'lru-cache';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { moveConditionsToFragments } from '../graphql/conditions.js';
import { checkCost } from '../graphql/cost.js';
import { parseBounded } from '../graphql/documents.js';
import { gatewaySettings } from '../settings.js';

/** Parses, validates and bounds the operations that come over sockets. Sockets with one query share its document. */
export function operationPreparer(
  runtime: Runtime,
  schema: GraphQLSchema,
): (payload: SubscribePayload) => ExecutionArgs | readonly GraphQLError[] {
  const limits = runtime.settings.read(limitSettings);
  const rules = runtime.settings.read(gatewaySettings).introspection
    ? specifiedRules
    : [...specifiedRules, NoSchemaIntrospectionCustomRule];
  const documents = new LRUCache<string, DocumentNode>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length + 1,
  });

  return ({ query, operationName, variables }) => {
    try {
      let document = documents.get(query);
      if (!document) {
        document = parseBounded(query, limits);
        const errors = validate(schema, document, rules);
        if (errors.length > 0) return errors;
        moveConditionsToFragments(document);
        documents.set(query, document);
      }
      const operation = getOperationAST(document, operationName);
      if (!operation) throw badInput('The document has no operation of that name.');
      checkCost({ schema, document, operation, variables }, limits);
      return { schema, document, operationName, variableValues: variables };
    } catch (error) {
      if (error instanceof GraphQLError) return [error];
      throw error;
    }
  };
}
