import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { lockCustomer } from '../customers/save.js';
import { readRows } from './read.js';
import { bringUpToDate } from './save.js';
import { type EntitlementRow, entitlements } from './tables.js';

/** However fast usage comes, an entitlement's new balance is announced once in this long. */
const REVIEW_INTERVAL_MS = 500;
const BATCH_SIZE = 200;

/** Saves a row that has new usage, and sees to it that the change is announced shortly. */
export async function saveForReview(runtime: Runtime, tx: Transaction, row: EntitlementRow): Promise<void> {
  const now = runtime.clock.now();
  const soon = runtime.clock.isFrozen ? now : now - (now % REVIEW_INTERVAL_MS) + REVIEW_INTERVAL_MS;
  tx.save(entitlements, { ...row, reviewAt: row.reviewAt ?? soon });
  if (row.reviewAt === null) await setTimer(runtime, tx, reviewTimer, String(soon), soon);
}

/** One timer serves all the entitlements that were used in an interval. */
export const reviewTimer: Timer = {
  kind: 'entitlement-review',
  concurrency: 1,
  async run(runtime, _subject, dueAt) {
    for (let isFull = true; isFull;) {
      const due = await runtime.database.read.find(
        entitlements,
        { reviewAt: { lte: dueAt } },
        { limit: BATCH_SIZE },
      );
      if (due.length === 0) return;
      await runtime.database.write(async (tx) => {
        await lockCustomer(tx, ...due.map(({ customerKey }) => customerKey));
        await bringUpToDate(runtime, tx, await readRows(tx, due));
      });
      isFull = due.length === BATCH_SIZE;
    }
  },
};
