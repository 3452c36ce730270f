import type { FastifyReply, FastifyRequest } from 'fastify';
import { isJsonObject } from '../../platform/json.js';
import type { Context } from '../../platform/subgraph/context.js';
import { answerText } from '../../platform/subgraph/cost/execute.js';
import { presentResult, refusalToRun, refusedVariables, runOperation } from './operations.js';
import type { PreparedDocuments } from './prepared-documents.js';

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
 * Answers a plain POST of a prepared document without Apollo's request pipeline, which costs as much as a
 * whole entitlement check. For a request that is at all unusual or wrong it gives false, having done nothing,
 * and Apollo takes it. So the two can't answer differently.
 */
export async function answerWithoutApollo(
  documents: PreparedDocuments,
  { body, headers }: FastifyRequest,
  reply: FastifyReply,
  contextValue: Context,
): Promise<boolean> {
  if (!isJsonObject(body)) return false;
  const { query, operationName = null, variables = null, extensions } = body;
  const document = typeof query === 'string' ? documents.find(query) : undefined;
  const mediaType = MEDIA_TYPES.get(headers.accept);
  const isPlain =
    (operationName === null || typeof operationName === 'string') &&
    (variables === null || isJsonObject(variables)) &&
    (extensions == null || (isJsonObject(extensions) && !extensions.persistedQuery));
  if (!document || !mediaType || !isPlain) return false;

  const operation = {
    schema: documents.schema,
    dispatch: documents.dispatch,
    document,
    operationName,
    variableValues: variables,
    contextValue,
  };
  if (refusalToRun(operation, 'http')) return false;
  const result = await runOperation(operation);
  if (refusedVariables(result)) return false;
  void reply.type(`${mediaType}; charset=utf-8`).send(`${answerText(presentResult(result, contextValue))}\n`);
  return true;
}
