import { setTimeout as sleep } from 'node:timers/promises';
import {
  createSourceEventStream,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLError,
} from 'graphql';
import { isTransient } from '../../platform/database/errors.js';
import { RequestError } from '../../platform/errors.js';
import { runOperation } from '../graphql/operations.js';
import { StateStream } from '../streams/state-stream.js';
import type { SocketContext, Stream } from '../streams/stream.js';
import type { SocketSession } from './session.js';

const RETRY_MS = 500;
const LONGEST_RETRY_MS = 5000;

/** Ends a subscription with these errors. graphql-ws sends whatever a stream throws as an `error` message. */
export class SubscriptionFailure extends Error {
  constructor(readonly errors: readonly GraphQLError[]) {
    super('The subscription failed.');
  }
}

/** Like graphql's `subscribe`, but each event runs in a context of its own, with the caller's rights as they are then. */
export async function subscribe(args: ExecutionArgs): Promise<AsyncIterableIterator<ExecutionResult>> {
  const source = await createSourceEventStream(args);
  return Symbol.asyncIterator in source
    ? new Pushes(args, source as Stream<object>)
    : failedWith(source.errors ?? []);
}

function failedWith(errors: readonly GraphQLError[]): AsyncIterableIterator<ExecutionResult> {
  const results: AsyncIterableIterator<ExecutionResult> = {
    next: () => Promise.reject(new SubscriptionFailure(errors)),
    [Symbol.asyncIterator]: () => results,
  };
  return results;
}

function isOutage(error: GraphQLError): boolean {
  return error.extensions.code === 'UNAVAILABLE' || isTransient(error.originalError);
}

class Pushes implements AsyncIterableIterator<ExecutionResult> {
  private readonly session: SocketSession;
  private lastState?: string;
  private retry?: NodeJS.Timeout;
  private retryDelay = RETRY_MS;
  /** A team's subgraphs that made a push wait in vain, and how far the log had got by then. */
  private stalled?: { subgraphs: Set<string>; through: number };

  constructor(
    private readonly args: ExecutionArgs,
    private readonly stream: Stream<object>,
  ) {
    this.session = (args.contextValue as SocketContext).host as SocketSession;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<ExecutionResult>> {
    try {
      for (;;) {
        const event = await this.stream.next();
        const result = event.done ? null : await this.resolve(event.value);
        if (!result) return { done: true, value: undefined };
        if (this.isNews(result)) return { value: result };
      }
    } catch (error) {
      await this.return();
      if (error instanceof RequestError && error.code === 'CURSOR_EXPIRED')
        throw new SubscriptionFailure([error]);
      // An `error` message is final for clients, whereas after a close they connect again and resume.
      this.session.closeBecause(error);
      throw error;
    }
  }

  async return(): Promise<IteratorResult<ExecutionResult>> {
    await this.stream.return();
    return { done: true, value: undefined };
  }

  /** Holds the event while the subgraph that owns it, or the database, is away. Null if the stream ends meanwhile. */
  private async resolve(event: object): Promise<ExecutionResult | null> {
    const { args, stream, session } = this;
    while (!stream.isClosed) {
      const contextValue = await session.context();
      // Events that piled up behind a timeout would otherwise each wait for one of their own.
      if (this.stalled && 'position' in event && Number(event.position) <= this.stalled.through)
        contextValue.stalledSubgraphs = this.stalled.subgraphs;
      // Stitching caches merged fields by the root value, so one that sockets shared would mix up their answers.
      const result = await runOperation({ ...args, rootValue: { ...event }, contextValue });
      const subgraphs = contextValue.stalledSubgraphs;
      if (subgraphs && subgraphs !== this.stalled?.subgraphs)
        this.stalled = { subgraphs, through: contextValue.runtime.feed.position };
      const mustWait = result.errors?.some(
        (error) => isOutage(error) && (error.extensions.subgraph ?? stream.owner) === stream.owner,
      );
      if (!mustWait) return result;
      await sleep(RETRY_MS);
    }
    return null;
  }

  private isNews(result: ExecutionResult): boolean {
    const { stream } = this;
    if (!(stream instanceof StateStream)) return true;
    // A state with a part missing is sent, and made whole when that part's subgraph is back.
    clearTimeout(this.retry);
    const isPartial = result.errors?.some(isOutage);
    if (isPartial) this.retry = setTimeout(stream.markStale, this.retryDelay).unref();
    this.retryDelay = isPartial ? Math.min(this.retryDelay * 1.5, LONGEST_RETRY_MS) : RETRY_MS;
    // A change that this selection does not show is no news.
    const [previous, state] = [this.lastState, JSON.stringify(result)];
    this.lastState = state;
    return state !== previous;
  }
}
