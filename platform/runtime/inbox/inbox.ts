import type { Database } from '../../database/database.js';
import { singleLock } from '../../database/locks.js';
import { sequences } from '../../database/tables.js';
import type { Transaction } from '../../database/transaction.js';
import { slowestPosition } from '../checkpoint.js';
import type { Wakeups } from '../wakeups.js';
import { withoutSubgraphFailures } from './failures.js';
import { deliveries, type Delivery } from './tables.js';

export type NewDelivery = Omit<Delivery, 'id' | 'position'>;

const SEQUENCE = singleLock('deliveries', 80);

/** The queue of stored deliveries. Positions rise in commit order, so a consumer never skips one. */
export class Inbox {
  constructor(
    private readonly database: Database,
    private readonly wakeups: Wakeups,
  ) {}

  async add(tx: Transaction, arrivals: readonly NewDelivery[]): Promise<Delivery[]> {
    if (arrivals.length === 0) return [];
    const first = await this.takePositions(tx, arrivals.length);
    const rows = arrivals.map((arrival, index) => ({
      ...arrival,
      id: first + index,
      position: first + index,
    }));
    await tx.insert(deliveries, rows);
    return rows;
  }

  /** Stores the delivery as given and moves it to the end, where every subgraph takes it again, with a clean slate. */
  async requeue(tx: Transaction, delivery: Delivery): Promise<Delivery> {
    const { id, payload } = delivery;
    const verdict = withoutSubgraphFailures(delivery);
    const position = await this.takePositions(tx, 1);
    await tx.update(deliveries, { id }, { position, payload, ...verdict });
    return { ...delivery, ...verdict, position };
  }

  async head(): Promise<number> {
    return (await this.database.read.findOne(sequences, { name: SEQUENCE.name }))?.latest ?? 0;
  }

  /** The last position that every subgraph has taken. */
  appliedThrough(): Promise<number> {
    return slowestPosition(this.database.read, 'deliveries');
  }

  private takePositions(tx: Transaction, count: number): Promise<number> {
    tx.afterCommit(this.announce);
    return tx.takeNumbers(SEQUENCE, count);
  }

  private readonly announce = (): void => this.wakeups.notify('deliveries');
}
