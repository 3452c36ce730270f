import cors from '@fastify/cors';
import { backend, enforce } from '../platform/access/rules.js';
import type { Runtime } from '../platform/runtime/runtime.js';
import { authenticator } from './auth/authenticator.js';
import { serveConsole } from './console/route.js';
import { asSubgraph } from './federation/as-subgraph.js';
import type { OwnRouter } from './federation/entities.js';
import { foreignSettings } from './foreign/settings.js';
import { serveGraphqlOverHttp } from './graphql/http.js';
import { PreparedDocuments, type Router } from './graphql/prepared-documents.js';
import { addRoutes, createHttpApp, listen, type Routes } from './http/app.js';
import { serveHealth } from './http/health.js';
import { refuseOverload } from './http/overload.js';
import { countingRefusals } from './http/rate-limit.js';
import { serveInvoices } from './invoices/route.js';
import { metricsRoute, startMetricsPort } from './metrics/route.js';
import { gatewaySettings, listenSettings } from './settings.js';
import { serveSockets } from './sockets/server.js';
import { serveUsage } from './usage/route.js';
import { serveWebhooks } from './webhooks/route.js';

/** Listens until the runtime stops, and gives the address. */
export async function startGateway(
  runtime: Runtime,
  own: OwnRouter,
  extraRoutes: readonly Routes[] = [],
): Promise<string> {
  const { allowedOrigins, servesSubgraph } = runtime.settings.read(gatewaySettings);
  const endpoints = new Map([['/graphql', new PreparedDocuments(runtime, await wholeGraph(runtime, own))]]);
  if (servesSubgraph) endpoints.set('/subgraph', new PreparedDocuments(runtime, asSubgraph(own)));
  const app = createHttpApp(runtime);
  await app.register(cors, {
    origin: allowedOrigins.includes('*') ? '*' : allowedOrigins,
    methods: ['GET', 'POST'],
    exposedHeaders: ['retry-after', 'x-request-id'],
    maxAge: 3600,
  });
  refuseOverload(app, runtime);
  await addRoutes(app, runtime, [
    ...[...endpoints].map(
      ([path, documents]): Routes =>
        (scope) =>
          serveGraphqlOverHttp(scope, runtime, path, documents),
    ),
    metricsRoute(({ headers, ip }) =>
      countingRefusals(runtime, ip, async () =>
        enforce(
          backend('operations'),
          await runtime.use(authenticator).callerOf(headers.authorization),
          '/metrics',
        ),
      ),
    ),
    serveHealth,
    serveWebhooks,
    serveUsage,
    serveInvoices,
    serveConsole,
    ...extraRoutes,
  ]);

  const sockets = serveSockets(app.server, runtime, endpoints);
  app.addHook('preClose', async () => sockets.stop());
  await startMetricsPort(runtime);
  return listen(app, runtime, runtime.settings.read(listenSettings));
}

/** What joins a team's subgraphs is loaded only by a server that has some. */
async function wholeGraph(runtime: Runtime, own: OwnRouter): Promise<Router> {
  const { supergraphSdl } = runtime.settings.read(foreignSettings);
  if (supergraphSdl === undefined) return own;
  const { joinedRouter } = await import('./foreign/router.js');
  return joinedRouter(runtime, own, supergraphSdl);
}
