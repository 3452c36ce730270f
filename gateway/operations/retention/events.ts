import { slowestPosition } from '../../../platform/runtime/checkpoint.js';
import { events } from '../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { addDuration } from '../../../platform/time/duration.js';
import { retentionSettings } from './settings.js';

const PAGE_SIZE = 1000;

/** Removes only from the log's old end, so that it keeps no holes, and never what a follower has yet to see. */
export async function pruneEvents(runtime: Runtime): Promise<void> {
  const { database, clock, settings } = runtime;
  // A test clock far ahead must not empty the log under its readers.
  const cutoff = addDuration(Math.min(clock.now(), Date.now()), settings.read(retentionSettings).events, -1);
  const followed = await slowestPosition(database.read, 'events');
  while (!runtime.isStopping) {
    const oldest = await runtime.events.read({}, PAGE_SIZE);
    const firstKept = oldest.findIndex(
      ({ position, occurredAt }) => occurredAt >= cutoff || position > followed,
    );
    const last = (firstKept < 0 ? oldest : oldest.slice(0, firstKept)).at(-1);
    if (!last) return;
    await database.write((tx) => tx.delete(events, { position: { lte: last.position } }));
  }
}
