import { sharedRead } from '../shared-read.js';
import type { EventLog } from './event-log.js';
import type { LoggedEvent } from './tables.js';

const PAGE_SIZE = 1000;
const RECENT_EVENTS = 4096;

/** The one reader of the log's tail in a process. Caches and streams listen to it. */
export class EventFeed {
  private readonly listeners = new Set<(event: LoggedEvent) => void>();
  private readonly recent = new Map<number, LoggedEvent>();

  /** `position` is the last one that listeners have heard of. */
  constructor(
    private readonly log: EventLog,
    public position: number,
  ) {}

  /** Listeners hear each event once, in order, and must not throw. */
  listen(listener: (event: LoggedEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Resolves once listeners have heard every event that was committed before this call. */
  readonly catchUp = sharedRead(() => this.readToHead());

  /** Like `catchUp`, but only for this process's own events, so it is free when there are none. */
  async catchUpWithOwnWrites(): Promise<void> {
    if (this.position < this.log.appendedThrough) await this.catchUp();
  }

  /** The event at `position`, if it is still in memory. */
  recall(position: number): LoggedEvent | undefined {
    return this.recent.get(position);
  }

  /** The next events after `position` that listeners have heard of, from memory if they are recent. */
  async heardAfter(position: number, limit: number): Promise<LoggedEvent[]> {
    const count = Math.min(this.position - position, limit);
    if (count > 0 && !this.recent.has(position + 1))
      return this.log.read({ position: { gt: position, lte: this.position } }, limit);
    return Array.from({ length: count }, (_, index) => this.recent.get(position + 1 + index) ?? []).flat();
  }

  private async readToHead(): Promise<void> {
    let page: LoggedEvent[];
    do {
      page = await this.log.read({ position: { gt: this.position } }, PAGE_SIZE);
      for (const event of page) {
        this.position = event.position;
        this.recent.set(event.position, event);
        this.recent.delete(event.position - RECENT_EVENTS);
        for (const listener of this.listeners) listener(event);
      }
    } while (page.length === PAGE_SIZE);
  }
}
