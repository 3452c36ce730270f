import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fastify, type FastifyBaseLogger, type FastifyInstance, LogController } from 'fastify';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { MINUTE, SECOND } from '../../platform/time/duration.js';
import { httpSettings } from '../settings.js';
import { answerWithProblem, sendProblem } from './problems.js';

/** Adds routes to a scope of their own, in which no body parser is registered yet. */
export type Routes = (app: FastifyInstance, runtime: Runtime) => Promise<void> | void;

/** A proxy's id is kept, so that its log and ours can be joined. Any other text is not let into the log. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.-]{8,64}$/.test(given) ? given : randomUUID();
}

/** What every listener has in common: request ids, logs and problem documents. */
export function createHttpApp(runtime: Runtime): FastifyInstance {
  const { trustedProxies } = runtime.settings.read(httpSettings);
  const loggerInstance: FastifyBaseLogger = runtime.logger;
  const app = fastify({
    loggerInstance,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestIdOf,
    trustProxy: trustedProxies.length > 0 ? trustedProxies : false,
    requestTimeout: MINUTE,
    // A request that comes on an open connection while the server stops is still served.
    return503OnClosing: false,
  });
  app.removeAllContentTypeParsers();
  app.setErrorHandler(answerWithProblem);
  app.setNotFoundHandler((_request, reply) => sendProblem(reply, 404, 'There is no such route.'));
  app.addHook('onRequest', (request, reply, done) => {
    void reply.header('x-request-id', request.id);
    done();
  });
  app.addHook('onResponse', (request, { statusCode: status, elapsedTime }, done) => {
    // The route's pattern, not its URL, which can hold a signed link or a query.
    const entry = {
      method: request.method,
      route: request.routeOptions.url,
      status,
      milliseconds: Math.round(elapsedTime),
    };
    request.log[status < 400 ? 'debug' : 'info'](entry, 'Answered a request.');
    done();
  });
  return app;
}

export async function addRoutes(
  app: FastifyInstance,
  runtime: Runtime,
  all: readonly Routes[],
): Promise<void> {
  for (const routes of all) await app.register(async (scope) => routes(scope, runtime));
}

/** Listens until the runtime stops, and then lets the requests under way finish. Gives the address. */
export async function listen(
  app: FastifyInstance,
  runtime: Runtime,
  at: { host: string; port: number },
): Promise<string> {
  const { drainSeconds } = runtime.settings.read(httpSettings);
  runtime.own({
    async stop() {
      const deadline = setTimeout(() => app.server.closeAllConnections(), drainSeconds * SECOND);
      // A kept-alive connection that was busy when the stop began would otherwise stay open.
      const sweep = setInterval(() => app.server.closeIdleConnections(), 20);
      await app.close();
      clearTimeout(deadline);
      clearInterval(sweep);
    },
  });
  await app.listen({ ...at });
  const { address, family, port } = app.server.address() as AddressInfo;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}
