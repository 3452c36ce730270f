import { unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Origin } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { setTimer, type Timer } from '../../../platform/work/timers.js';
import { customerLocks } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import { announce, announcementOf } from './announce.js';
import { withDefaultPlan } from './default-plan/rows.js';
import type { Balances } from './engine/burn-down.js';
import { earliestAfter, nextStepAt } from './engine/schedule.js';
import { isMetered, type Timeline } from './engine/timeline.js';
import { evaluate, type Evaluation } from './evaluate.js';
import { readRow } from './read.js';
import { rewound } from './rewind.js';
import { checkpoints, type EntitlementKey, type EntitlementRow, entitlements } from './tables.js';

/** Works an entitlement out again after a change to what happened, or will happen, at `changedAt` or later. */
export async function recompute(
  runtime: Runtime,
  tx: Transaction,
  key: EntitlementKey,
  changedAt: Instant,
  provider: Origin = 'NATIVE',
): Promise<void> {
  tx.assertHolds(customerLocks.of(key.customerKey));
  const row = await readRow(runtime, tx, key);
  await bringUpToDate(runtime, tx, [await rewound(runtime, tx, row, changedAt)], provider);
}

/** Moves the checkpoints up to the present, announces what has changed, and sets the timer for what will. */
export async function bringUpToDate(
  runtime: Runtime,
  tx: Transaction,
  rows: readonly EntitlementRow[],
  provider: Origin = 'NATIVE',
): Promise<void> {
  const rescheduled = new Set<string>();
  for (const evaluation of await evaluate(runtime, tx, rows)) {
    const { customerKey, featureKey, announced, changesAt, timeline, checkpoint } = evaluation.row;
    if (timeline.isRewound)
      await tx.delete(checkpoints, { customerKey, featureKey, at: { gt: checkpoint.at } });
    const after = rowAfter(evaluation);
    tx.save(entitlements, after);
    for (const balances of checkpointsOf(evaluation))
      tx.save(checkpoints, { customerKey, featureKey, at: balances.at, balances });
    announce(runtime, tx, { customerKey, featureKey, provider, before: announced, after: after.announced });
    if (after.changesAt !== changesAt) rescheduled.add(customerKey);
  }
  for (const customerKey of rescheduled) await schedule(runtime, tx, customerKey);
}

function rowAfter({ row, at, last, value, meterSlug, knownUsage, usageAhead }: Evaluation): EntitlementRow {
  const checkpoint = last.opening;
  const timeline = stillToCome(row.timeline, checkpoint, at);
  const edges = timeline.sources.flatMap(({ from, to }) => [from, to]);
  const noted = row.comingUsage.filter((instant) => instant > at);
  // Usage may have come before the entitlement, with a subject key, or from a replica whose clock is ahead.
  const comingUsage = noted.length > 0 ? noted : unique(usageAhead);
  return {
    ...row,
    meterSlug: meterSlug ?? row.meterSlug,
    checkpoint,
    timeline,
    asOf: at,
    changesAt: earliestAfter(at, [nextStepAt(timeline, checkpoint), ...edges, ...comingUsage]),
    comingUsage,
    knownUsage,
    reviewAt: null,
    announced: announcementOf(value),
  };
}

/** Leaving out what is over is what keeps the cost of a check from growing with history. */
function stillToCome({ sources, grants, resets }: Timeline, checkpoint: Balances, now: Instant): Timeline {
  return {
    sources: sources.filter((source) => (source.to ?? Infinity) > (isMetered(source) ? checkpoint.at : now)),
    grants: grants.filter(({ id, effectiveAt }) => id in checkpoint.remaining || effectiveAt > checkpoint.at),
    resets: resets.filter(({ at }) => at > checkpoint.at),
  };
}

/** A replay can start from any checkpoint, so long stretches without usage get none. */
function checkpointsOf({ segments, last }: Evaluation): Balances[] {
  return segments
    .slice(1)
    .filter((segment, before) => segment === last || !segments[before]?.usage.isZero())
    .filter(({ from, to }) => from < to)
    .map(({ opening }) => opening);
}

async function schedule(runtime: Runtime, tx: Transaction, customerKey: string): Promise<void> {
  const [next] = await tx.summarize(entitlements, { customerKey }, { least: 'changesAt' });
  await setTimer(runtime, tx, changeTimer, customerKey, next?.least ?? null);
}

/** Announces what only time brings about: resets, and sources and grants that start or end. */
export const changeTimer: Timer = {
  kind: 'entitlement-change',
  run: (runtime, customerKey) =>
    runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      const due = await tx.find(entitlements, { customerKey, changesAt: { lte: runtime.clock.now() } });
      // Nothing is due if the clock has been set back, and the timer must then be set again.
      await (due.length > 0
        ? bringUpToDate(runtime, tx, await withDefaultPlan(runtime, tx, due))
        : schedule(runtime, tx, customerKey));
    }),
};
