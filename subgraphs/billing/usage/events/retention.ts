import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { addDuration, HOUR } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { faults, registeredSeries } from '../series/tables.js';
import { usageSettings } from '../settings.js';
import { lockUsage } from './log.js';
import { type UsageLog, usageLog, usageEvents } from './tables.js';

const SUBJECT = 'all';
const EVENTS_PER_STEP = 1000;

function cutoffOf(runtime: Runtime): Instant | null {
  const { retention } = runtime.settings.read(usageSettings);
  return retention === undefined ? null : addDuration(runtime.clock.now(), retention, -1);
}

/** Older events can't be told from repeats. What was removed stays so, even if retention is then lengthened. */
export function oldestAccepted(runtime: Runtime, { prunedBefore }: UsageLog): Instant {
  return Math.max(cutoffOf(runtime) ?? -Infinity, prunedBefore ?? -Infinity);
}

export async function startRetention(runtime: Runtime): Promise<void> {
  if (cutoffOf(runtime) === null) return;
  await runtime.database.write((tx) => setTimer(runtime, tx, retentionTimer, SUBJECT, Date.now()));
}

/** Removes raw events only. Balances, invoices and charts read rollups, which stay. */
export const retentionTimer: Timer = {
  kind: 'usage-retention',
  onRealTime: true,
  async run(runtime) {
    const cutoff = cutoffOf(runtime);
    if (cutoff === null) return;
    await runtime.database.write(async (tx) => {
      const hasMore = await pruneOneStep(tx, cutoff);
      await setTimer(runtime, tx, retentionTimer, SUBJECT, Date.now() + (hasMore ? 0 : HOUR));
    });
  },
};

async function pruneOneStep(tx: Transaction, cutoff: Instant): Promise<boolean> {
  const log = await lockUsage(tx);
  // A series that is being filled still needs the events.
  if (await tx.findOne(registeredSeries, { pendingThrough: { gt: 0 } })) return false;
  // Going by arrival needs no index on time. Events stamped far ahead are passed over until they are old too.
  const oldest = await tx.find(
    usageEvents,
    { $or: [{ time: { lt: cutoff } }, { receivedAt: { gte: cutoff } }] },
    { orderBy: { position: 'ASC' }, limit: EVENTS_PER_STEP },
  );
  const position = oldest
    .filter(({ time, receivedAt }) => time < cutoff && receivedAt < cutoff)
    .map((event) => event.position);
  if (position.length === 0) return false;
  await tx.delete(faults, { position });
  await tx.delete(usageEvents, { position });
  tx.save(usageLog, { ...log, prunedBefore: Math.max(cutoff, log.prunedBefore ?? cutoff) });
  return true;
}
