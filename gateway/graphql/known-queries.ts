import type { FastifyReply, FastifyRequest } from 'fastify';
import { type DocumentNode, execute, type GraphQLSchema, type OperationDefinitionNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import { limitSettings } from '../../platform/config/limits.js';
import { isJsonObject, type JsonObject } from '../../platform/json.js';
import type { Context } from '../../platform/subgraph/context.js';
import { observeOperation } from '../metrics/operations.js';
import { checkCost } from './cost.js';
import { presentError } from './errors.js';

interface KnownQuery {
  document: DocumentNode;
  operation: OperationDefinitionNode;
  operationName: string | null;
}

const GRAPHQL_RESPONSE = 'application/graphql-response+json';

/** The `Accept` headers that common clients send. Apollo negotiates any other. */
const MEDIA_TYPES = new Map<string | undefined, string>([
  [undefined, 'application/json'],
  ['*/*', 'application/json'],
  ['application/json', 'application/json'],
  [GRAPHQL_RESPONSE, GRAPHQL_RESPONSE],
  [`${GRAPHQL_RESPONSE},application/json;q=0.9`, GRAPHQL_RESPONSE],
]);

/**
 * Runs queries that Apollo has already parsed and validated, without its request pipeline, which costs as
 * much as a whole entitlement check. It caches no result, and leaves every request that is at all unusual
 * or wrong to Apollo, so the two can't answer differently.
 */
export class KnownQueries {
  private readonly queries = new LRUCache<string, KnownQuery>({
    maxSize: 1_000_000,
    sizeCalculation: (_, query) => query.length + 100,
  });

  constructor(private readonly schema: GraphQLSchema) {}

  learn(query: string, known: KnownQuery): void {
    this.queries.set(query, known);
  }

  /** Gives false, having done nothing, for a request that Apollo must take. */
  async answer({ body, headers }: FastifyRequest, reply: FastifyReply, context: Context): Promise<boolean> {
    const { schema } = this;
    const { runtime, origin } = context;
    const startedAt = performance.now();
    const {
      query,
      operationName = null,
      variables = null,
      extensions,
    } = isJsonObject(body) ? body : ({} as JsonObject);
    const known = typeof query === 'string' ? this.queries.get(query) : undefined;
    const mediaType = MEDIA_TYPES.get(headers.accept);
    const isPlain =
      (variables === null || isJsonObject(variables)) &&
      (extensions == null || (isJsonObject(extensions) && !extensions.persistedQuery));
    if (!known || known.operationName !== operationName || !mediaType || !isPlain) return false;

    const { document, operation } = known;
    try {
      checkCost({ schema, document, operation, variables }, runtime.settings.read(limitSettings));
    } catch {
      return false;
    }
    const { data, errors } = await execute({
      schema,
      document,
      operationName: known.operationName,
      variableValues: variables,
      contextValue: context,
    });
    // The variables were refused, so no resolver has run.
    if (data === undefined) return false;

    observeOperation(runtime, operation, startedAt);
    const shown = errors?.map((error) => presentError(error, origin.requestId, runtime.logger));
    void reply.type(`${mediaType}; charset=utf-8`).send(`${JSON.stringify({ errors: shown, data })}\n`);
    return true;
  }
}
