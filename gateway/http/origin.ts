import type { IncomingMessage } from 'node:http';
import proxyAddress from '@fastify/proxy-addr';
import type { FastifyRequest } from 'fastify';
import type { RequestOrigin } from '../../platform/access/caller.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { httpSettings } from '../settings.js';
import { requestIdOf } from './app.js';

export function originOf(request: FastifyRequest): RequestOrigin {
  return { requestId: request.id, address: request.ip, userAgent: request.headers['user-agent'] ?? null };
}

/** The same for a WebSocket's opening request, which never passes through Fastify. */
export function socketOriginOf({ settings }: Runtime, request: IncomingMessage): RequestOrigin {
  const address =
    request.socket.remoteAddress && proxyAddress(request, settings.read(httpSettings).trustedProxies);
  return {
    requestId: requestIdOf(request),
    address: address ?? null,
    userAgent: request.headers['user-agent'] ?? null,
  };
}
