import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { giveWay } from '../../../platform/work/give-way.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { lockCustomer } from '../customers/save.js';
import { readRows } from './read.js';
import { bringUpToDate } from './save.js';
import { type EntitlementRow, entitlements } from './tables.js';

/** However fast usage comes, an entitlement's new balance is announced once in this long. */
const RECHECK_INTERVAL_MS = 500;
const BATCH_SIZE = 200;
/** A backlog of rechecks delays only announcements, so it yields to callers for this long after each batch. */
const LONGEST_PAUSE_MS = 250;

function nextRecheckAt({ clock }: Runtime): Instant {
  const now = clock.now();
  return clock.isFrozen ? now : now - (now % RECHECK_INTERVAL_MS) + RECHECK_INTERVAL_MS;
}

/** Saves a row that has new usage, and sees to it that the change is announced shortly. */
export async function saveForRecheck(runtime: Runtime, tx: Transaction, row: EntitlementRow): Promise<void> {
  const soon = nextRecheckAt(runtime);
  tx.save(entitlements, { ...row, knownUsage: null, reviewAt: row.reviewAt ?? soon });
  if (row.reviewAt === null) await setTimer(runtime, tx, recheckTimer, String(soon), soon);
}

/** Like `saveForRecheck` for all that these customers have on these meters, without reading any row. */
export async function markForRecheck(
  runtime: Runtime,
  tx: Transaction,
  meterSlugs: readonly string[],
  customerKeys: readonly string[],
): Promise<void> {
  const soon = nextRecheckAt(runtime);
  // A plain IS NULL would lead SQLite to that column's index, which holds nearly every row under null.
  const where = { customerKey: customerKeys, meterSlug: meterSlugs, $not: { reviewAt: { not: null } } };
  if (await tx.update(entitlements, where, { knownUsage: null, reviewAt: soon }))
    await setTimer(runtime, tx, recheckTimer, String(soon), soon);
}

/** One timer serves all the entitlements that were used in an interval, a batch in each run. */
export const recheckTimer: Timer = {
  kind: 'entitlement-review',
  concurrency: 1,
  async run(runtime, subject, dueAt) {
    const due = await runtime.database.read.pick(
      entitlements,
      ['customerKey', 'featureKey'],
      { reviewAt: { lte: dueAt } },
      { limit: BATCH_SIZE },
    );
    if (due.length === 0) return;
    const mayBeMore = due.length === BATCH_SIZE;
    await runtime.database.write(async (tx) => {
      await lockCustomer(tx, ...due.map(({ customerKey }) => customerKey));
      await bringUpToDate(runtime, tx, await readRows(runtime, tx, due));
      if (mayBeMore) await setTimer(runtime, tx, recheckTimer, subject, dueAt);
    });
    if (mayBeMore) await giveWay(runtime, LONGEST_PAUSE_MS);
  },
};
