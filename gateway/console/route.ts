import fastifyStatic from '@fastify/static';
import { packageFile } from '../../platform/package-files.js';
import type { Routes } from '../http/app.js';

/** The page holds a key that may do everything, so it loads and sends nothing elsewhere, and can't be framed. */
const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self' data:",
  "img-src 'self' data:",
  "worker-src 'self' blob:",
  "frame-ancestors 'none'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

export const serveConsole: Routes = async (app) => {
  app.addHook('onRequest', (request, reply, done) => {
    void reply.headers({
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      // The name of each asset holds a hash of its content.
      'cache-control': request.url.startsWith('/console/assets/')
        ? 'public, max-age=31536000, immutable'
        : 'no-cache',
    });
    done();
  });
  await app.register(fastifyStatic, {
    root: packageFile('dist/console'),
    prefix: '/console/',
    cacheControl: false,
    // A checkout of the source runs without the console until it is built.
    suppressWarning: true,
  });
  app.get('/console', (_request, reply) => reply.sendFile('index.html'));
};
