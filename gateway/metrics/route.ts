import type { FastifyRequest } from 'fastify';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { addRoutes, createHttpApp, listen, type Routes } from '../http/app.js';
import { httpSettings, listenSettings } from '../settings.js';
import { metrics } from './metrics.js';

/** `/metrics`, for whoever passes `guard`, which throws to refuse. */
export function metricsRoute(guard: (request: FastifyRequest) => Promise<void> | void): Routes {
  return (app, runtime) => {
    const { registry } = runtime.use(metrics);
    app.get('/metrics', async (request, reply) => {
      await guard(request);
      return reply.type(registry.contentType).send(await registry.metrics());
    });
  };
}

/** Serves the metrics with no credential on their own port, if one is set. The network then protects them. */
export async function startMetricsPort(runtime: Runtime): Promise<void> {
  const { metricsPort } = runtime.settings.read(httpSettings);
  if (metricsPort === undefined) return;
  const app = createHttpApp(runtime);
  await addRoutes(app, runtime, [metricsRoute(() => undefined)]);
  await listen(app, runtime, { host: runtime.settings.read(listenSettings).host, port: metricsPort });
}
