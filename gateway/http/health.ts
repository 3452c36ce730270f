import type { FastifyInstance } from 'fastify';
import type { Runtime } from '../../platform/runtime.js';

export function serveHealth(app: FastifyInstance, runtime: Runtime): void {
  app.get('/healthz', () => ({ status: 'ok' }));
  app.get('/readyz', async () => {
    await runtime.events.head();
    return { status: 'ok' };
  });
}
