import { integer, word } from '../database/columns.js';
import type { Database } from '../database/database.js';
import { LockKind, singleLock } from '../database/locks.js';
import type { Reader } from '../database/reader.js';
import { defineTable, type RowOf } from '../database/table.js';
import type { Transaction } from '../database/transaction.js';

/** How far each consumer has come in the inbox or the event log. */
export const checkpoints = defineTable(
  'checkpoints',
  { stream: word<'deliveries' | 'events'>(), consumer: word(), position: integer() },
  { primary: ['stream', 'consumer'] },
);

export type Stream = RowOf<typeof checkpoints>['stream'];

const registrationLock = singleLock('checkpoints', 10);
/** A consumer's row is locked from the start of its work, so it comes before every lock that the work takes. */
const checkpointRows = new LockKind('checkpoint', 11);

/** A consumer's place in a stream. It moves in the transaction that does the work, so work happens once. */
export class Checkpoint {
  constructor(
    private readonly database: Database,
    private readonly stream: Stream,
    private readonly consumer: string,
  ) {}

  /** Makes the consumer known, so that others wait for it even before its process has run. */
  async register(): Promise<void> {
    const { stream, consumer } = this;
    if (await this.database.read.findOne(checkpoints, { stream, consumer })) return;
    await this.database.write(async (tx) => {
      await tx.lock(registrationLock);
      if (!(await tx.findOne(checkpoints, { stream, consumer })))
        tx.save(checkpoints, { stream, consumer, position: 0 });
    });
  }

  async position(): Promise<number> {
    const { stream, consumer } = this;
    return (await this.database.read.findOne(checkpoints, { stream, consumer }))?.position ?? 0;
  }

  /** Does `work` and moves on. Gives false, having done nothing, if another replica has moved the checkpoint first. */
  advance(from: number, to: number, work: (tx: Transaction) => Promise<unknown> | void): Promise<boolean> {
    const { stream, consumer } = this;
    return this.database.write(async (tx) => {
      tx.noteRowLock(checkpointRows.of(`${stream}:${consumer}`));
      if (!(await tx.update(checkpoints, { stream, consumer, position: from }, { position: to })))
        return false;
      await work(tx);
      return true;
    });
  }

  /** Keeps the consumer from moving until `tx` commits, and gives its position. */
  async hold(tx: Transaction): Promise<number> {
    const { stream, consumer } = this;
    const lock = checkpointRows.of(`${stream}:${consumer}`);
    return (await tx.findLocked(checkpoints, { stream, consumer }, lock))?.position ?? 0;
  }
}

/** The position that every consumer of the stream has reached. Infinite where it has none. */
export async function slowestPosition(reader: Reader, stream: Stream): Promise<number> {
  return Math.min(...(await reader.find(checkpoints, { stream })).map(({ position }) => position));
}
