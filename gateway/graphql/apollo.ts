import {
  ApolloServer,
  type ApolloServerPlugin,
  type GraphQLRequestContextDidResolveOperation,
  type GraphQLRequestListener,
  HeaderMap,
} from '@apollo/server';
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
import { answerText } from '../../platform/subgraph/cost/execute.js';
import { bodyLimit, readJson } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { refusalOf } from '../http/problems.js';
import {
  type Dispatch,
  type GatewayContext,
  type Operation,
  presentResult,
  refusedVariables,
  runOperation,
} from './operations.js';

export interface GraphqlEndpoint {
  path: string;
  schema: GraphQLSchema;
  dispatch?: Dispatch;
  introspection: boolean;
  /** Follows each request through Apollo. */
  listener?: GraphQLRequestListener<Context>;
  /** Set if the listener hands Apollo its documents, so that Apollo need keep none. */
  keepsDocuments?: boolean;
  /** Gives the caller, or throws to refuse the request before Apollo reads it. */
  admit(request: FastifyRequest): Promise<Caller>;
  /** May answer an admitted request in Apollo's place, and tells whether it did. */
  shortcut?(request: FastifyRequest, reply: FastifyReply, context: Context): Promise<boolean>;
}

/** Serves a schema with an Apollo Server that reports to nobody and loads nothing from outside. */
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
    stringifyResult: (result) => `${answerText(result)}\n`,
    documentStore: endpoint.keepsDocuments ? null : undefined,
    // Credentials travel only in a header, which another site can't make a browser add.
    csrfPrevention: false,
    plugins: [
      pluginOf(endpoint.listener),
      pluginOf(executionListener(endpoint)),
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
    url: endpoint.path,
    method: ['GET', 'POST'],
    ...bodyLimit(runtime, 'requestBytes'),
    async handler(request, reply) {
      const context: GatewayContext = createContext(
        runtime,
        await endpoint.admit(request),
        originOf(request),
      );
      context.authorization = request.headers.authorization;
      if (runtime.clock.isFrozen) await runtime.clock.refresh();
      if (await endpoint.shortcut?.(request, reply, context)) return reply;
      contexts.set(request, context);
      return handleWithApollo.call(app, request, reply);
    },
  });
}

function pluginOf(listener: GraphQLRequestListener<Context> | undefined): ApolloServerPlugin<Context> {
  return { requestDidStart: () => Promise.resolve(listener) };
}

/** For refusals that come before Apollo does: credentials, limits and JSON syntax. */
function answerWithGraphqlError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, code, detail, headers, limit } = refusalOf(error, request);
  void reply
    .status(status)
    .headers(headers)
    .send({ errors: [{ message: detail, extensions: { code, limit } }] });
}

/** The operation of a request whose document Apollo has found valid. */
export function operationOf({
  schema,
  document,
  request,
  contextValue,
}: Omit<GraphQLRequestContextDidResolveOperation<Context>, 'queryHash'>): Operation {
  const { operationName, variables } = request;
  return { schema, document, operationName, variableValues: variables, contextValue };
}

/** Apollo reads the request and words what is wrong with it. The operation then runs like any other. */
const executionListener = ({ dispatch }: GraphqlEndpoint): GraphQLRequestListener<Context> => ({
  async responseForOperation(requestContext) {
    // Apollo reports a name that the document lacks.
    if (!requestContext.operation) return null;
    const result = await runOperation({ ...operationOf(requestContext), dispatch });
    return {
      http: { status: refusedVariables(result) ? 400 : undefined, headers: new HeaderMap() },
      body: { kind: 'single', singleResult: presentResult(result, requestContext.contextValue) },
    };
  },
  willSendResponse({ request, response }) {
    // Clients of plain `application/json` expect 200 for any well-formed request.
    const acceptsStatuses = request.http?.headers
      .get('accept')
      ?.includes('application/graphql-response+json');
    if (response.http.status === 400 && !acceptsStatuses && request.query !== undefined)
      response.http.status = 200;
    return Promise.resolve();
  },
});
