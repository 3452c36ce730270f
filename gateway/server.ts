import { randomUUID } from 'node:crypto';
import type { AddressInfo } from 'node:net';
import cors from '@fastify/cors';
import { fastify, type FastifyBaseLogger, LogController } from 'fastify';
import type { GraphQLSchema } from 'graphql';
import type { Runtime } from '../platform/runtime.js';
import { serveGraphqlOverHttp } from './graphql/http.js';
import { serveHealth } from './http/health.js';
import { answerWithProblem, sendProblem } from './http/problems.js';
import type { Routes } from './http/routes.js';
import { serveInvoices } from './invoices/route.js';
import { gatewaySettings, listenSettings } from './settings.js';
import { serveSockets } from './sockets/server.js';
import { serveUsage } from './usage/route.js';
import { serveWebhooks } from './webhooks/route.js';

const ROUTES: readonly Routes[] = [serveHealth, serveWebhooks, serveUsage, serveInvoices];

/** Listens until the runtime stops, and gives the address. */
export async function startGateway(
  runtime: Runtime,
  schema: GraphQLSchema,
  extraRoutes: readonly Routes[] = [],
): Promise<string> {
  const { allowedOrigins } = runtime.settings.read(gatewaySettings);
  const app = fastify({
    loggerInstance: runtime.logger as FastifyBaseLogger,
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: () => randomUUID(),
  });
  app.removeAllContentTypeParsers();
  app.setErrorHandler(answerWithProblem);
  app.setNotFoundHandler((_request, reply) => sendProblem(reply, 404, 'There is no such route.'));
  await app.register(cors, {
    origin: allowedOrigins.includes('*') ? '*' : allowedOrigins,
    methods: ['GET', 'POST'],
    maxAge: 3600,
  });

  const graphql: Routes = (scope) => serveGraphqlOverHttp(scope, runtime, schema);
  for (const routes of [graphql, ...ROUTES, ...extraRoutes])
    await app.register(async (scope) => routes(scope, runtime));

  runtime.own({ stop: () => app.close() });
  runtime.own(serveSockets(app.server, runtime, schema));
  await app.listen(runtime.settings.read(listenSettings));
  const { address, family, port } = app.server.address() as AddressInfo;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}
