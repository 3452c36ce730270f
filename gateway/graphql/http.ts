import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { GraphQLError, type GraphQLSchema, OperationTypeNode } from 'graphql';
import type { Caller } from '../../platform/access/caller.js';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime.js';
import { type Context, createContext } from '../../platform/subgraph/context.js';
import { authenticator } from '../auth/authenticator.js';
import { bodyLimit, readJson } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { refusalOf } from '../http/problems.js';
import { gatewaySettings } from '../settings.js';
import { checkCost } from './cost.js';
import { presentError } from './errors.js';

export async function serveGraphqlOverHttp(
  app: FastifyInstance,
  runtime: Runtime,
  schema: GraphQLSchema,
): Promise<void> {
  const apollo = new ApolloServer<Context>({
    schema,
    logger: runtime.logger,
    introspection: runtime.settings.read(gatewaySettings).introspection,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // Credentials travel only in a header, which another site can't make a browser add.
    csrfPrevention: false,
    plugins: [
      gatewayPlugin(runtime),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginCacheControlDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());

  const callers = new WeakMap<FastifyRequest, Caller>();
  app.addContentTypeParser(
    'application/json',
    { parseAs: 'string' },
    async (_request: FastifyRequest, body: string) => readJson(runtime, body),
  );
  app.setErrorHandler(answerWithGraphqlError);
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    ...bodyLimit(runtime, 'requestBytes'),
    preHandler: async (request) => {
      callers.set(request, await runtime.use(authenticator).callerOf(request.headers.authorization));
      await runtime.clock.refresh();
    },
    handler: fastifyApolloHandler(apollo, {
      context: (request) =>
        Promise.resolve(createContext(runtime, callers.get(request) as Caller, originOf(request))),
    }),
  });
}

/** For refusals that come before Apollo does: credentials, size and JSON syntax. */
function answerWithGraphqlError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, detail, headers, limit } = refusalOf(error, request);
  void reply
    .status(status)
    .headers(headers)
    .send({ errors: [{ message: detail, extensions: { code, limit } }] });
}

function gatewayPlugin(runtime: Runtime): ApolloServerPlugin<Context> {
  const limits = runtime.settings.read(limitSettings);
  return {
    requestDidStart: () =>
      Promise.resolve({
        didResolveOperation({ schema, document, operation, request }) {
          try {
            if (operation?.operation === OperationTypeNode.SUBSCRIPTION) {
              throw badInput(
                'Subscriptions need a WebSocket with the graphql-ws protocol, on this same path.',
              );
            }
            if (operation) checkCost({ schema, document, operation, variables: request.variables }, limits);
            return Promise.resolve();
          } catch (error) {
            if (error instanceof GraphQLError) error.extensions.http = { status: 400 };
            throw error;
          }
        },
        willSendResponse({ response, errors, contextValue, request }) {
          if (!errors || response.body.kind !== 'single') return Promise.resolve();
          const formatted = response.body.singleResult.errors ?? [];
          response.body.singleResult.errors = errors.map((error, index) =>
            // Apollo has given the errors of a bad request their codes.
            error.path === undefined
              ? (formatted[index] ?? error.toJSON())
              : presentError(error, contextValue.origin.requestId, runtime.logger),
          );
          // Clients of plain `application/json` expect 200 for any well-formed request.
          const acceptsStatuses = request.http?.headers
            .get('accept')
            ?.includes('application/graphql-response+json');
          if (response.http.status === 400 && !acceptsStatuses && request.query !== undefined)
            response.http.status = 200;
          return Promise.resolve();
        },
      }),
  };
}
