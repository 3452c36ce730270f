import type { FastifyInstance } from 'fastify';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { sendProblem } from './problems.js';

/** Readiness leaves out Redis and the other processes: without them, this one can still do most of its work. */
export function serveHealth(app: FastifyInstance, runtime: Runtime): void {
  app.get('/healthz', () => ({ status: 'ok' }));
  app.get('/readyz', async (_request, reply) => {
    if (runtime.isStopping) return sendProblem(reply, 503, 'The process is stopping.');
    await runtime.events.head();
    return { status: 'ok' };
  });
}
