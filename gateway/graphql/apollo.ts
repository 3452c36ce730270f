import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { Caller } from '../../platform/access/caller.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { type Context, createContext } from '../../platform/subgraph/context.js';
import { bodyLimit, readJson } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { refusalOf } from '../http/problems.js';
import { observeOperation } from '../metrics/operations.js';
import { presentError } from './errors.js';

export interface GraphqlEndpoint {
  schema: GraphQLSchema;
  introspection: boolean;
  plugins?: ApolloServerPlugin<Context>[];
  /** Gives the caller, or throws to refuse the request before Apollo reads it. */
  admit(request: FastifyRequest): Promise<Caller>;
  /** May answer an admitted request in Apollo's place, and tells whether it did. */
  shortcut?(request: FastifyRequest, reply: FastifyReply, context: Context): Promise<boolean>;
}

/** Serves a schema at `/graphql` with an Apollo Server that reports to nobody and loads nothing from outside. */
export async function serveWithApollo(
  app: FastifyInstance,
  runtime: Runtime,
  endpoint: GraphqlEndpoint,
): Promise<void> {
  const apollo = new ApolloServer<Context>({
    schema: endpoint.schema,
    logger: runtime.logger,
    introspection: endpoint.introspection,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // Credentials travel only in a header, which another site can't make a browser add.
    csrfPrevention: false,
    plugins: [
      ...(endpoint.plugins ?? []),
      responsePlugin(runtime),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
    ],
  });
  await apollo.start();
  app.addHook('onClose', () => apollo.stop());

  const contexts = new WeakMap<FastifyRequest, Context>();
  const handleWithApollo = fastifyApolloHandler(apollo, {
    context: (request) => Promise.resolve(contexts.get(request) as Context),
  });
  app.addContentTypeParser(
    'application/json',
    { parseAs: 'string' },
    (_request: FastifyRequest, body: string) => Promise.resolve(body).then((text) => readJson(runtime, text)),
  );
  app.setErrorHandler(answerWithGraphqlError);
  app.route({
    url: '/graphql',
    method: ['GET', 'POST'],
    ...bodyLimit(runtime, 'requestBytes'),
    async handler(request, reply) {
      const context = createContext(runtime, await endpoint.admit(request), originOf(request));
      if (runtime.clock.isFrozen) await runtime.clock.refresh();
      if (await endpoint.shortcut?.(request, reply, context)) return reply;
      contexts.set(request, context);
      return handleWithApollo.call(app, request, reply);
    },
  });
}

/** For refusals that come before Apollo does: credentials, limits and JSON syntax. */
function answerWithGraphqlError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, detail, headers, limit } = refusalOf(error, request);
  void reply
    .status(status)
    .headers(headers)
    .send({ errors: [{ message: detail, extensions: { code, limit } }] });
}

function responsePlugin(runtime: Runtime): ApolloServerPlugin<Context> {
  return {
    requestDidStart() {
      const startedAt = performance.now();
      return Promise.resolve({
        willSendResponse({ response, errors, contextValue, request, operation }) {
          if (operation) observeOperation(runtime, operation, startedAt);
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
      });
    },
  };
}
