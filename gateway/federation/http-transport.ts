import http from 'node:http';
import https from 'node:https';
import { text } from 'node:stream/consumers';
import {
  type ExecutionResult,
  type FormattedExecutionResult,
  GraphQLError,
  type GraphQLFormattedError,
} from 'graphql';
import { isRequestErrorCode, RequestError } from '../../platform/errors.js';
import type { PeerRequest, Transport } from '../../platform/runtime/peers.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { SECOND } from '../../platform/time/duration.js';
import { PEER_PATH, type RemoteName, SECRET_HEADER, splitSettings, subgraphAddresses } from './settings.js';

export interface PeerMessage extends PeerRequest {
  /** How far the sender has read the log. The receiver's caches catch up to there before it answers. */
  seenThrough: number;
}

const MAX_WAITING = 2000;
const READ_TIMEOUT = 10 * SECOND;
const WRITE_TIMEOUT = 60 * SECOND;
/** Shorter than the server's, so that it is we who close an idle connection. */
const IDLE_TIMEOUT = 30 * SECOND;

/** Failures that prove that the request never arrived. */
const NEVER_SENT = new Set(['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH']);

/** Calls a subgraph's replicas in turn, over a fixed number of kept-alive connections to each. */
export function httpTransport(runtime: Runtime, name: RemoteName): Transport {
  const { secret, connections } = runtime.settings.read(splitSettings);
  const replicas = runtime.settings.read({ urls: subgraphAddresses[name] }).urls.map((origin) => {
    const client = origin.startsWith('https') ? https : http;
    return {
      client,
      url: new URL(PEER_PATH, origin),
      agent: new client.Agent({ keepAlive: true, maxSockets: connections, timeout: IDLE_TIMEOUT }),
    };
  });
  runtime.own({ stop: () => replicas.forEach(({ agent }) => agent.destroy()) });
  let turn = 0;
  let waiting = 0;
  let wasReachable = true;

  function post(body: string, timeout: number, replicaNumber: number): Promise<FormattedExecutionResult> {
    const { client, url, agent } = replicas[replicaNumber % replicas.length] as (typeof replicas)[number];
    const headers = {
      'content-type': 'application/json',
      'content-length': Buffer.byteLength(body),
      [SECRET_HEADER]: secret,
    };
    let timer: NodeJS.Timeout;
    return new Promise<http.IncomingMessage>((resolve, reject) => {
      const request = client.request(url, { method: 'POST', agent, headers }, resolve).on('error', reject);
      timer = setTimeout(
        () => request.destroy(new Error(`It gave no answer within ${timeout} ms.`)),
        timeout,
      );
      request.end(body);
    })
      .then(async (response) => {
        const answer = await text(response);
        if (response.statusCode !== 200)
          throw new Error(`It answered ${response.statusCode}: ${answer.slice(0, 300)}`);
        return JSON.parse(answer) as FormattedExecutionResult;
      })
      .finally(() => clearTimeout(timer));
  }

  async function send(request: PeerRequest): Promise<FormattedExecutionResult> {
    const body = JSON.stringify({ ...request, seenThrough: runtime.feed.position } satisfies PeerMessage);
    const isMutation = /^\s*mutation\b/m.test(request.query);
    const first = turn++;
    for (let attempt = 0; ; attempt++) {
      try {
        return await post(body, isMutation ? WRITE_TIMEOUT : READ_TIMEOUT, first + attempt);
      } catch (error) {
        const code = error instanceof Error && 'code' in error ? String(error.code) : '';
        // A mutation that may have arrived is never sent twice.
        const mayRepeat =
          NEVER_SENT.has(code) || (!isMutation && (code === 'ECONNRESET' || code === 'EPIPE'));
        if (!mayRepeat || attempt >= replicas.length) throw error;
      }
    }
  }

  const unavailable = (state: string): ExecutionResult => ({
    errors: [
      new RequestError('UNAVAILABLE', `The ${name} subgraph is ${state}. Try again.`, { subgraph: name }),
    ],
  });

  return async (request) => {
    if (waiting >= MAX_WAITING) return unavailable('busy');
    waiting++;
    try {
      const { data, errors, extensions } = await send(request);
      wasReachable = true;
      return { data, errors: errors?.map(revive), extensions };
    } catch (error) {
      if (wasReachable) runtime.logger.error({ err: error, subgraph: name }, "A subgraph can't be reached.");
      wasReachable = false;
      return unavailable('unavailable');
    } finally {
      waiting--;
    }
  };
}

/** The subgraph has already logged and masked its own faults. */
function revive({ message, path, extensions = {} }: GraphQLFormattedError): GraphQLError {
  const originalError = isRequestErrorCode(extensions.code)
    ? new RequestError(extensions.code, message, extensions)
    : undefined;
  return new GraphQLError(message, { path, extensions, originalError });
}
