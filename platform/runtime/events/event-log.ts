import type { Database } from '../../database/database.js';
import { singleLock } from '../../database/locks.js';
import { sequences } from '../../database/tables.js';
import type { Collector, Transaction } from '../../database/transaction.js';
import type { Where } from '../../database/where.js';
import type { Clock } from '../clock.js';
import type { Wakeups } from '../wakeups.js';
import { type EventRow, events, type LoggedEvent } from './tables.js';
import type { TopicAndType } from './types.js';

export type EventDetails = Pick<EventRow, 'audience' | 'refs'> &
  Partial<Pick<EventRow, 'provider' | 'ownerKey' | 'guestKey' | 'occurredAt'>>;

export type NewEvent = TopicAndType & EventDetails;

/** Why a transaction is changing things. A `quiet` cause keeps its events off the streams. */
export interface Cause {
  deliveryPosition: number | null;
  quiet?: boolean;
}

const SEQUENCE = singleLock('events', 90);

/** Positions count from 1 with no holes, in commit order. */
export class EventLog {
  /** The last position that this process has committed. */
  appendedThrough = 0;
  private readonly causes = new WeakMap<Transaction, Cause>();

  constructor(
    private readonly database: Database,
    private readonly clock: Clock,
    private readonly wakeups: Wakeups,
  ) {}

  /** The event commits with `tx`, or not at all. */
  append(tx: Transaction, event: NewEvent): void {
    const cause = this.causes.get(tx);
    tx.collect(this.store, {
      ...event,
      provider: event.provider ?? 'NATIVE',
      ownerKey: event.ownerKey ?? null,
      guestKey: event.guestKey ?? null,
      occurredAt: event.occurredAt ?? this.clock.now(),
      audience: cause?.quiet ? 'internal' : event.audience,
      deliveryPosition: cause?.deliveryPosition ?? null,
    });
  }

  /** Applies to the events appended to `tx` from now on. */
  setCause(tx: Transaction, cause: Cause): void {
    this.causes.set(tx, cause);
  }

  read(where: Where<EventRow>, limit: number): Promise<LoggedEvent[]> {
    const rows = this.database.read.find(events, where, { orderBy: { position: 'ASC' }, limit });
    // Only `append` writes them, and it takes no type outside its topic.
    return rows as Promise<LoggedEvent[]>;
  }

  async head(): Promise<number> {
    return (await this.database.read.findOne(sequences, { name: SEQUENCE.name }))?.latest ?? 0;
  }

  /** The last position that is no longer kept, or 0. */
  async prunedThrough(): Promise<number> {
    const head = await this.head();
    const [oldest] = await this.read({}, 1);
    return oldest ? oldest.position - 1 : head;
  }

  // Positions are taken last, which keeps the sequence locked for as short a time as possible.
  private readonly store: Collector<Omit<EventRow, 'position'>> = async (tx, pending) => {
    const first = await tx.takeNumbers(SEQUENCE, pending.length);
    await tx.insert(
      events,
      pending.map((event, index) => ({ ...event, position: first + index })),
    );
    tx.afterCommit(() => {
      this.appendedThrough = Math.max(this.appendedThrough, first + pending.length - 1);
      this.wakeups.notify('events');
    });
  };
}
