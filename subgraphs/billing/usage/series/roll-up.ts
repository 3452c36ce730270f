import { getOrCreate, groupBy } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { usageLock } from '../../customers/locks.js';
import { ownersOfSubjects } from '../../customers/subjects.js';
import type { UsageEventRow } from '../events/tables.js';
import { announceUsage, type UsageTouch } from '../hooks.js';
import { moveSightings } from '../rollups/distinct.js';
import { addToRollups, type Entry } from '../rollups/write.js';
import { readEvent } from './reading.js';
import type { Series } from './series.js';
import { faults } from './tables.js';

/**
 * Adds events to series that lack them, and tells what depends on usage. Gives the positions of
 * those that a meter could not read.
 */
export async function rollUp(
  runtime: Runtime,
  tx: Transaction,
  allSeries: readonly Series[],
  events: readonly UsageEventRow[],
): Promise<Set<number>> {
  tx.assertHolds(usageLock);
  const eventsByType = groupBy(events, ({ type }) => type);
  const ownerOf = await ownersOfSubjects(
    tx,
    events.map(({ subject }) => subject),
  );
  const entries: Entry[] = [];
  const unreadable = new Set<number>();
  const touches = new Map<string, UsageTouch>();
  for (const series of allSeries) {
    const { meterSlug } = series;
    for (const event of eventsByType.get(series.eventType) ?? []) {
      const reading = readEvent(series, event);
      if (!reading) continue;
      if ('reason' in reading) {
        tx.save(faults, { position: event.position, meterSlug, reason: reading.reason });
        unreadable.add(event.position);
        continue;
      }
      entries.push(reading);
      const customerKey = ownerOf(event.subject);
      const touch = getOrCreate(touches, `${meterSlug}:${customerKey}`, () => ({
        customerKey,
        meterSlug,
        earliest: event.time,
        latest: event.time,
      }));
      touch.earliest = Math.min(touch.earliest, event.time);
      touch.latest = Math.max(touch.latest, event.time);
    }
  }
  await addToRollups(tx, [...entries, ...(await moveSightings(tx, entries))], () => usageLock);
  await announceUsage(runtime, tx, [...touches.values()]);
  return unreadable;
}
