import { instant, integer } from '../database/columns.js';
import type { Database } from '../database/database.js';
import { singleLock } from '../database/locks.js';
import { defineTable } from '../database/table.js';
import type { Instant } from '../time/instant.js';
import { sharedRead } from './shared-read.js';

const clockLock = singleLock('test-clock', 12);

/** At most one row. It is stored so that restarts and replicas agree on the time. */
export const testClock = defineTable(
  'test_clock',
  { id: integer(), frozenAt: instant() },
  { primary: ['id'] },
);

/** Billing time. Signatures, tokens and retries use real time instead. */
export class Clock {
  constructor(
    private readonly database: Database,
    private frozenAt: Instant | undefined,
  ) {}

  get isFrozen(): boolean {
    return this.frozenAt !== undefined;
  }

  now(): Instant {
    return this.frozenAt ?? Date.now();
  }

  /** Learns whether another process has moved the test clock. */
  async refresh(): Promise<void> {
    if (this.isFrozen) await this.readStored();
  }

  async moveTo(to: Instant): Promise<void> {
    await this.database.write(async (tx) => {
      await tx.lock(clockLock);
      const stored = await tx.findOne(testClock, {});
      tx.save(testClock, { id: 1, frozenAt: Math.max(to, stored?.frozenAt ?? to) });
    });
    await this.refresh();
  }

  // Shared, so that a socket's messages stay in order.
  private readonly readStored = sharedRead(async () => {
    const stored = await this.database.read.findOne(testClock, {});
    if (stored) this.frozenAt = Math.max(this.now(), stored.frozenAt);
  });
}
