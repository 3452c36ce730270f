import type { FastifyRequest } from 'fastify';
import type { RequestOrigin } from '../../platform/subgraph/context.js';

export function originOf(request: FastifyRequest): RequestOrigin {
  return { requestId: request.id, address: request.ip, userAgent: request.headers['user-agent'] ?? null };
}
