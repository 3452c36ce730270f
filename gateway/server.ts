import cors from '@fastify/cors';
import { backend, enforce } from '../platform/access/rules.js';
import type { Runtime } from '../platform/runtime/runtime.js';
import { authenticator } from './auth/authenticator.js';
import { serveConsole } from './console/route.js';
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
  router: Router,
  extraRoutes: readonly Routes[] = [],
): Promise<string> {
  const { allowedOrigins } = runtime.settings.read(gatewaySettings);
  const documents = new PreparedDocuments(runtime, router);
  const app = createHttpApp(runtime);
  await app.register(cors, {
    origin: allowedOrigins.includes('*') ? '*' : allowedOrigins,
    methods: ['GET', 'POST'],
    exposedHeaders: ['retry-after', 'x-request-id'],
    maxAge: 3600,
  });
  refuseOverload(app, runtime);
  await addRoutes(app, runtime, [
    (scope) => serveGraphqlOverHttp(scope, runtime, documents),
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

  const sockets = serveSockets(app.server, runtime, documents);
  app.addHook('preClose', async () => sockets.stop());
  await startMetricsPort(runtime);
  return listen(app, runtime, runtime.settings.read(listenSettings));
}
