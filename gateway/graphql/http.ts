import type { ApolloServerPlugin } from '@apollo/server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { GraphQLError, type GraphQLSchema, OperationTypeNode } from 'graphql';
import { LRUCache } from 'lru-cache';
import { ANONYMOUS } from '../../platform/access/caller.js';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput, RequestError } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Context } from '../../platform/subgraph/context.js';
import { authenticator } from '../auth/authenticator.js';
import { checkJsonDepth } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { rateLimiter } from '../http/rate-limit.js';
import { auditRefusedRequest } from '../operations/audit/refusals.js';
import { gatewaySettings } from '../settings.js';
import { serveWithApollo } from './apollo.js';
import { moveConditionsToFragments } from './conditions.js';
import { checkCost } from './cost.js';
import { parseBounded } from './documents.js';
import { KnownQueries } from './known-queries.js';

/** The public API over HTTP, behind authentication and limits. */
export function serveGraphqlOverHttp(
  app: FastifyInstance,
  runtime: Runtime,
  schema: GraphQLSchema,
): Promise<void> {
  const checkDocument = documentChecker(runtime);
  const known = new KnownQueries(schema);
  return serveWithApollo(app, runtime, {
    schema,
    introspection: runtime.settings.read(gatewaySettings).introspection,
    plugins: [admissionPlugin(runtime, known)],
    shortcut: (request, reply, context) => known.answer(request, reply, context),
    async admit(request) {
      let caller = ANONYMOUS;
      try {
        caller = await runtime.use(authenticator).callerOf(request.headers.authorization);
        runtime.use(rateLimiter)(caller, request.ip);
        checkDocument(request);
        return caller;
      } catch (error) {
        if (error instanceof RequestError && error.code !== 'RATE_LIMITED') {
          await auditRefusedRequest(
            { runtime, caller, origin: originOf(request) },
            schema,
            request.body,
            error.code,
          );
        }
        throw error;
      }
    },
  });
}

function documentChecker(runtime: Runtime): (request: FastifyRequest) => void {
  const limits = runtime.settings.read(limitSettings);
  const passed = new LRUCache<string, true>({
    maxSize: 4_000_000,
    sizeCalculation: (_, query) => query.length + 100,
  });
  return (request) => {
    const parameters = request.method === 'POST' ? request.body : request.query;
    if (Array.isArray(parameters))
      throw badInput('Batched operations are not accepted. Send one in each request.');
    if (!isJsonObject(parameters)) return;
    const { query, variables } = parameters;
    if (typeof variables === 'string') checkJsonDepth(runtime, variables);
    if (typeof query !== 'string' || passed.get(query)) return;
    try {
      parseBounded(query, limits);
      passed.set(query, true);
    } catch (error) {
      // Apollo reports a syntax error in the form that clients expect.
      if (error instanceof RequestError || !(error instanceof GraphQLError)) throw error;
    }
  };
}

function admissionPlugin(runtime: Runtime, known: KnownQueries): ApolloServerPlugin<Context> {
  const limits = runtime.settings.read(limitSettings);
  return {
    requestDidStart: () =>
      Promise.resolve({
        async didEncounterErrors({ errors, contextValue, request, schema }) {
          // An error with a path comes from a resolver, where the mutation has been recorded.
          if (errors.every(({ path }) => path === undefined))
            await auditRefusedRequest(contextValue, schema, request, 'BAD_USER_INPUT');
        },
        didResolveOperation({ schema, source, document, operation, request }) {
          try {
            if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
              throw badInput(
                'Subscriptions need a WebSocket with the graphql-ws protocol, on this same path.',
              );
            }
            if (!operation) return Promise.resolve();
            checkCost({ schema, document, operation, variables: request.variables }, limits);
            moveConditionsToFragments(document);
            known.learn(source, { document, operation, operationName: request.operationName ?? null });
            return Promise.resolve();
          } catch (error) {
            if (error instanceof GraphQLError) error.extensions.http = { status: 400 };
            throw error;
          }
        },
      }),
  };
}
