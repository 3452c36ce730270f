import type { GraphQLRequestListener } from '@apollo/server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import { ANONYMOUS } from '../../platform/access/caller.js';
import { limitSettings } from '../../platform/config/limits.js';
import { badInput, RequestError } from '../../platform/errors.js';
import { isJsonObject } from '../../platform/json.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import type { Context } from '../../platform/subgraph/context.js';
import { authenticator } from '../auth/authenticator.js';
import { checkJsonDepth } from '../http/bodies.js';
import { originOf } from '../http/origin.js';
import { countingRefusals, rateLimiter } from '../http/rate-limit.js';
import { auditRefusedRequest } from '../operations/audit/refusals.js';
import { gatewaySettings } from '../settings.js';
import { operationOf, serveWithApollo } from './apollo.js';
import { parseBounded } from './documents.js';
import { refusalToRun } from './operations.js';
import type { PreparedDocuments } from './prepared-documents.js';
import { answerWithoutApollo } from './shortcut.js';

/** The public API over HTTP, behind authentication and limits. */
export function serveGraphqlOverHttp(
  app: FastifyInstance,
  runtime: Runtime,
  path: string,
  documents: PreparedDocuments,
): Promise<void> {
  const { schema, dispatch } = documents;
  return serveWithApollo(app, runtime, {
    path,
    schema,
    dispatch,
    introspection: runtime.settings.read(gatewaySettings).introspection,
    listener: admissionListener(documents),
    keepsDocuments: true,
    shortcut: (request, reply, context) => answerWithoutApollo(documents, request, reply, context),
    async admit(request) {
      let caller = ANONYMOUS;
      try {
        caller = await countingRefusals(runtime, request.ip, () =>
          runtime.use(authenticator).callerOf(request.headers.authorization),
        );
        runtime.use(rateLimiter)(caller, request.ip);
        if (isJsonObject(request.body)) await documents.prepareIfLong(request.body.query);
        checkBounds(runtime, documents, request);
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

/** Refuses what would be slow for Apollo even to read. */
function checkBounds(runtime: Runtime, documents: PreparedDocuments, request: FastifyRequest): void {
  const parameters = request.method === 'POST' ? request.body : request.query;
  if (Array.isArray(parameters))
    throw badInput('Batched operations are not accepted. Send one in each request.');
  if (!isJsonObject(parameters)) return;
  const { query, variables } = parameters;
  if (typeof variables === 'string') checkJsonDepth(runtime, variables);
  if (typeof query !== 'string' || documents.find(query)) return;
  try {
    parseBounded(query, runtime.settings.read(limitSettings));
  } catch (error) {
    // Apollo reports a syntax error in the form that clients expect.
    if (error instanceof RequestError || !(error instanceof GraphQLError)) throw error;
  }
}

function admissionListener(documents: PreparedDocuments): GraphQLRequestListener<Context> {
  return {
    didResolveSource(requestContext) {
      // Apollo parses and validates only when the request has no document yet.
      Object.assign(requestContext, { document: documents.find(requestContext.source) });
      return Promise.resolve();
    },
    didResolveOperation(requestContext) {
      documents.keep(requestContext.source, requestContext.document);
      const refusal = requestContext.operation && refusalToRun(operationOf(requestContext), 'http');
      if (!refusal) return Promise.resolve();
      refusal.extensions.http = { status: 400 };
      return Promise.reject(refusal);
    },
    async willSendResponse({ contextValue, schema, request, response: { body } }) {
      // With any data, resolvers have run, and have recorded their mutations.
      if (body.kind === 'single' && body.singleResult.data === undefined)
        await auditRefusedRequest(contextValue, schema, request, 'BAD_USER_INPUT');
    },
  };
}
