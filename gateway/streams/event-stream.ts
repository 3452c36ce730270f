import { type Caller, hasScope, ownKeys } from '../../platform/access/caller.js';
import { badInput, RequestError } from '../../platform/errors.js';
import type { LoggedEvent } from '../../platform/runtime/events/tables.js';
import type { Topic } from '../../platform/runtime/events/types.js';
import { maySeeEvent } from '../../platform/runtime/events/visibility.js';
import { positionOf } from '../../platform/subgraph/events.js';
import { route, streamHub } from './hub.js';
import { type SocketContext, Stream } from './stream.js';

export interface EventFilter {
  topic: Topic;
  ownerKey?: string | null;
  types?: readonly string[] | null;
  after?: string | null;
}

const MAX_QUEUED = 256;

export async function openEventStream(context: SocketContext, filter: EventFilter): Promise<EventStream> {
  if (filter.after == null) return new EventStream(context, filter, context.runtime.use(streamHub).released);
  const position = positionOf(filter.after);
  if (position === null || position > (await context.runtime.events.head())) {
    throw badInput('`after` is not the cursor of an event in this log.');
  }
  await requireRetained(context, position);
  return new EventStream(context, filter, position);
}

async function requireRetained({ runtime }: Pick<SocketContext, 'runtime'>, position: number): Promise<void> {
  if (position < (await runtime.events.prunedThrough())) {
    throw new RequestError(
      'CURSOR_EXPIRED',
      'Events after this cursor are no longer kept. Query the present state, and subscribe without `after`.',
    );
  }
}

/**
 * Each matching event once, in order. While it is live, the hub fills its queue. Whenever it is behind
 * (on resuming, when the queue overflows, when rights change) it reads the log instead, so nothing is dropped.
 */
class EventStream extends Stream<LoggedEvent> {
  private readonly queue: LoggedEvent[] = [];
  private isLive = false;

  /** Every event up to `position` has been queued or passed over. */
  constructor(
    context: SocketContext,
    private readonly filter: EventFilter,
    private position: number,
  ) {
    super(context, filter.topic);
  }

  protected async step(caller: Caller): Promise<LoggedEvent | undefined> {
    const event = this.queue.shift();
    if (event) return maySeeEvent(caller, event) ? event : undefined;
    await (this.isLive ? this.changed.wait() : this.catchUp(caller));
    return undefined;
  }

  protected rightsChanged(): void {
    if (this.isLive) this.position = Math.max(this.position, this.hub.released);
    this.isLive = false;
  }

  private readonly offer = (event: LoggedEvent): void => {
    if (!this.isLive || event.position <= this.position || !this.matches(event)) return;
    if (this.queue.length >= MAX_QUEUED) {
      this.isLive = false;
      this.position = event.position - 1;
    } else {
      this.queue.push(event);
      this.position = event.position;
    }
    this.changed.raise();
  };

  private matches({ topic, type, ownerKey, audience }: LoggedEvent): boolean {
    const { filter } = this;
    return (
      audience !== 'internal' &&
      topic === filter.topic &&
      (filter.ownerKey ?? ownerKey) === ownerKey &&
      (filter.types?.includes(type) ?? true)
    );
  }

  private async catchUp(caller: Caller): Promise<void> {
    const { released } = this.hub;
    if (released - this.position <= MAX_QUEUED && this.recallThrough(released)) {
      this.listen(this.routesFor(caller), this.offer);
      this.isLive = true;
      return;
    }
    // A backlog is paced by the reader. Only live events count against the socket's buffer.
    const version = this.rightsVersion;
    await this.host.drained();
    const page = await this.readLog(caller, released);
    await requireRetained({ runtime: this.runtime }, this.position);
    if (version !== this.rightsVersion) return;
    this.queue.push(...page.filter((event) => this.matches(event)));
    this.position = page[MAX_QUEUED - 1]?.position ?? released;
  }

  /** Takes the last few events from memory, with no wait in which another could be released. */
  private recallThrough(released: number): boolean {
    while (this.position < released) {
      const event = this.runtime.feed.recall(this.position + 1);
      if (!event) return false;
      if (this.matches(event)) this.queue.push(event);
      this.position++;
    }
    return true;
  }

  private readLog(caller: Caller, upTo: number): Promise<LoggedEvent[]> {
    const { topic, ownerKey } = this.filter;
    const keys = ownKeys(caller);
    // Only the catalog has public events, and leaving them out elsewhere lets the owner's index be used.
    const theirs =
      topic === 'catalog'
        ? { audience: 'public' as const }
        : { $or: [{ ownerKey: keys }, { guestKey: keys }] };
    return this.runtime.events.read(
      {
        position: { gt: this.position, lte: upTo },
        topic,
        ownerKey: ownerKey ?? undefined,
        $and: [hasScope(caller, `${topic}:read`) ? undefined : theirs],
      },
      MAX_QUEUED,
    );
  }

  private routesFor(caller: Caller): string[] {
    const { topic, ownerKey } = this.filter;
    if (ownerKey != null) return [route.owner(ownerKey)];
    return hasScope(caller, `${topic}:read`)
      ? [route.topic(topic)]
      : [route.public(topic), ...ownKeys(caller).map(route.owner)];
  }
}
