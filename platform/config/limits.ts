import { RequestError } from '../errors.js';
import { type Setting, setting, wholeNumber } from './settings.js';

const MIB = 1024 * 1024;

function limit(variable: string, byDefault: number): Setting<number> {
  return setting(variable, wholeNumber(1).default(byDefault));
}

/** Bounds on what outside callers may send. */
export const limitSettings = {
  webhookBytes: limit('TOLLGRAPH_MAX_WEBHOOK_BYTES', 2 * MIB),
  requestBytes: limit('TOLLGRAPH_MAX_REQUEST_BYTES', MIB),
  usageBatchEvents: limit('TOLLGRAPH_MAX_USAGE_BATCH_EVENTS', 10_000),
  usageBatchBytes: limit('TOLLGRAPH_MAX_USAGE_BATCH_BYTES', 10 * MIB),
  queryDepth: limit('TOLLGRAPH_MAX_QUERY_DEPTH', 15),
  queryTokens: limit('TOLLGRAPH_MAX_QUERY_TOKENS', 20_000),
  jsonDepth: limit('TOLLGRAPH_MAX_JSON_DEPTH', 64),
  pageSize: limit('TOLLGRAPH_MAX_PAGE_SIZE', 100),
  queryNodes: limit('TOLLGRAPH_MAX_QUERY_NODES', 50_000),
  // The least still lets the standard introspection query through.
  requestWork: setting('TOLLGRAPH_MAX_REQUEST_WORK', wholeNumber(500_000).default(3_000_000)),
  socketSubscriptions: limit('TOLLGRAPH_MAX_SOCKET_SUBSCRIPTIONS', 100),
  socketBufferBytes: limit('TOLLGRAPH_MAX_SOCKET_BUFFER_BYTES', 4 * MIB),
  requestsPerMinute: limit('TOLLGRAPH_MAX_REQUESTS_PER_MINUTE', 6000),
  openRequests: limit('TOLLGRAPH_MAX_OPEN_REQUESTS', 1000),
  openRequestBytes: limit('TOLLGRAPH_MAX_OPEN_REQUEST_BYTES', 32 * MIB),
  openSockets: limit('TOLLGRAPH_MAX_OPEN_SOCKETS', 10_000),
};

/** A refusal that names the limit, so that the operator knows what to raise. */
export function limitExceeded({ variable }: Setting<number>, reason: string): RequestError {
  return new RequestError('BAD_USER_INPUT', `${reason} (${variable}).`, { limit: variable });
}
