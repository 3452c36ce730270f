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
import { JsonEndpoint, mayRepeat } from './post.js';
import { PEER_PATH, type RemoteName, SECRET_HEADER, splitSettings, subgraphAddresses } from './settings.js';

export interface PeerMessage extends PeerRequest {
  /** How far the sender has read the log. The receiver's caches catch up to there before it answers. */
  seenThrough: number;
}

const MAX_WAITING = 2000;
const READ_TIMEOUT = 10 * SECOND;
const WRITE_TIMEOUT = 60 * SECOND;

/** Calls a subgraph's replicas in turn, over a fixed number of kept-alive connections to each. */
export function httpTransport(runtime: Runtime, name: RemoteName): Transport {
  const { secret, connections } = runtime.settings.read(splitSettings);
  const replicas = runtime.settings
    .read({ urls: subgraphAddresses[name] })
    .urls.map((origin) => new JsonEndpoint(new URL(PEER_PATH, origin), connections));
  for (const replica of replicas) runtime.own(replica);
  let turn = 0;
  let waiting = 0;
  let wasReachable = true;

  async function post(
    body: string,
    timeout: number,
    replicaNumber: number,
  ): Promise<FormattedExecutionResult> {
    const replica = replicas[replicaNumber % replicas.length] as JsonEndpoint;
    const { status, text } = await replica.post(body, { headers: { [SECRET_HEADER]: secret }, timeout });
    if (status !== 200) throw new Error(`It answered ${status}: ${text.slice(0, 300)}`);
    return JSON.parse(text) as FormattedExecutionResult;
  }

  async function send(request: PeerRequest): Promise<FormattedExecutionResult> {
    const body = JSON.stringify({ ...request, seenThrough: runtime.feed.position } satisfies PeerMessage);
    const isMutation = /^\s*mutation\b/m.test(request.query);
    const first = turn++;
    for (let attempt = 0; ; attempt++) {
      try {
        return await post(body, isMutation ? WRITE_TIMEOUT : READ_TIMEOUT, first + attempt);
      } catch (error) {
        if (!mayRepeat(error, isMutation) || attempt >= replicas.length) throw error;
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
