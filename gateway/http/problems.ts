import { STATUS_CODES } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { limitSettings } from '../../platform/config/limits.js';
import { isTransient } from '../../platform/database/errors.js';
import { RequestError, type RequestErrorCode } from '../../platform/errors.js';

export interface Refusal {
  status: number;
  code: string;
  detail: string;
  headers: Record<string, string>;
  /** The variable that sets the limit which was crossed. */
  limit?: unknown;
}

const STATUS_BY_CODE: Record<RequestErrorCode, number> = {
  BAD_USER_INPUT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  CURSOR_EXPIRED: 410,
  RATE_LIMITED: 429,
  UNAVAILABLE: 503,
};

const HEADERS_BY_STATUS: Record<number, Record<string, string>> = {
  401: { 'www-authenticate': 'Bearer' },
  503: { 'retry-after': '1' },
};

function refusal(status: number, code: string, detail: string, limit?: unknown): Refusal {
  return { status, code, detail, headers: HEADERS_BY_STATUS[status] ?? {}, limit };
}

/** What to tell the caller about an error. A fault of ours is logged, and only the request's id is told. */
export function refusalOf(error: unknown, request: FastifyRequest): Refusal {
  if (error instanceof RequestError) {
    const { limit, retryAfter } = error.extensions;
    const refused = refusal(STATUS_BY_CODE[error.code], error.code, error.message, limit);
    return typeof retryAfter === 'number'
      ? { ...refused, headers: { 'retry-after': String(retryAfter) } }
      : refused;
  }

  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  const { bodyLimit, config } = request.routeOptions;
  if (status === 413 && config.sizeLimit) {
    const { variable } = limitSettings[config.sizeLimit];
    return refusal(
      413,
      'BAD_USER_INPUT',
      `The body is larger than the limit of ${bodyLimit} bytes (${variable}).`,
      variable,
    );
  }
  if (status < 500 && error instanceof Error) return refusal(status, 'BAD_USER_INPUT', error.message);

  request.log.error({ err: error }, 'A request failed.');
  return isTransient(error)
    ? refusal(503, 'UNAVAILABLE', `This is unavailable for now. Try again. Request ${request.id}.`)
    : refusal(500, 'INTERNAL_SERVER_ERROR', `Internal error. Request ${request.id}.`);
}

/** Answers with an RFC 9457 problem document. */
export function sendProblem(
  reply: FastifyReply,
  status: number,
  detail: string,
  extra: object = {},
): FastifyReply {
  const problem = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    detail,
    requestId: reply.request.id,
    ...extra,
  };
  return reply.status(status).type('application/problem+json').send(problem);
}

export function answerWithProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { status, detail, headers, limit } = refusalOf(error, request);
  void sendProblem(reply.headers(headers), status, detail, { limit });
}
