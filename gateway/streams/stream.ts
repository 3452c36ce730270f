import type { Caller } from '../../platform/access/caller.js';
import type { LoggedEvent } from '../../platform/runtime/events/tables.js';
import type { Topic } from '../../platform/runtime/events/types.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { Signal } from '../../platform/runtime/signal.js';
import type { Context } from '../../platform/subgraph/context.js';
import { type StreamHub, streamHub } from './hub.js';

/** What a stream needs of the socket that carries it. */
export interface StreamHost {
  /** The caller's rights as they are now. */
  caller(): Promise<Caller>;
  onRightsChange(listener: () => void): () => void;
  /** Resolves once the socket has room, or has closed. */
  drained(): Promise<void>;
}

export interface SocketContext extends Context {
  host: StreamHost;
}

/**
 * The source of one subscription. It is no async generator, because a generator can't be
 * ended while it waits, and would leave its listeners behind.
 */
export abstract class Stream<Value> implements AsyncIterableIterator<Value> {
  isClosed = false;
  protected readonly runtime: Runtime;
  protected readonly host: StreamHost;
  protected readonly hub: StreamHub;
  protected readonly changed = new Signal();
  /** Rises with each change of rights, so that a step can tell that its caller is out of date. */
  protected rightsVersion = 0;
  private stopListening?: () => void;
  private readonly stopWatchingRights: () => void;

  /** `owner` is the subgraph without which nothing of a value can be told. */
  constructor(
    { runtime, host }: SocketContext,
    readonly owner: Topic,
  ) {
    this.runtime = runtime;
    this.host = host;
    this.hub = runtime.use(streamHub);
    this.stopWatchingRights = host.onRightsChange(() => {
      this.rightsVersion++;
      this.rightsChanged();
      this.changed.raise();
    });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Value>> {
    try {
      while (!this.isClosed) {
        const version = this.rightsVersion;
        const caller = await this.host.caller();
        if (version !== this.rightsVersion) continue;
        const value = await this.step(caller);
        if (value !== undefined && !this.isClosed) return { done: false, value };
      }
      return { done: true, value: undefined };
    } catch (error) {
      await this.return();
      throw error;
    }
  }

  return(): Promise<IteratorResult<Value>> {
    this.isClosed = true;
    this.stopListening?.();
    this.stopWatchingRights();
    this.changed.raise();
    return Promise.resolve({ done: true, value: undefined });
  }

  /** Gives the next value, or makes some progress towards it and gives undefined. */
  protected abstract step(caller: Caller): Promise<Value | undefined>;

  protected abstract rightsChanged(): void;

  protected listen(routes: readonly string[], listener: (event: LoggedEvent) => void): void {
    this.stopListening?.();
    if (!this.isClosed) this.stopListening = this.hub.listeners.add(routes, listener);
  }
}
