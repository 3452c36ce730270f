import type { FastifyInstance } from 'fastify';
import { limitSettings } from '../../platform/config/limits.js';
import { RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';

const ALWAYS_ANSWERED = new Set(['/healthz', '/readyz', '/metrics']);

/** Refuses a request, before its body is read, while too many are under way or their bodies are too large together. */
export function refuseOverload(app: FastifyInstance, runtime: Runtime): void {
  const { openRequests, openRequestBytes } = runtime.settings.read(limitSettings);
  const open = { requests: 0, bytes: 0 };

  app.addHook('onRequest', (request, reply, done) => {
    const { url, bodyLimit } = request.routeOptions;
    if (url === undefined || ALWAYS_ANSWERED.has(url)) return done();
    const declared = request.headers['transfer-encoding']
      ? bodyLimit
      : Number(request.headers['content-length'] ?? 0);
    // A body over its own limit is refused unread.
    const bytes = declared > bodyLimit ? 0 : declared;
    const crossed =
      open.requests >= openRequests
        ? limitSettings.openRequests
        : open.bytes > 0 && open.bytes + bytes > openRequestBytes
          ? limitSettings.openRequestBytes
          : null;
    if (crossed)
      return done(
        new RequestError('UNAVAILABLE', `The server is busy. Try again shortly (${crossed.variable}).`, {
          limit: crossed.variable,
        }),
      );

    open.requests++;
    open.bytes += bytes;
    reply.raw.once('close', () => {
      open.requests--;
      open.bytes -= bytes;
    });
    done();
  });
}
