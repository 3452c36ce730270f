import { instant, word } from '../../../platform/database/columns.js';
import { defineTable } from '../../../platform/database/table.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';

/** A release that reads payloads differently adds a row by migration, if any deliveries are stored. */
export const dueRebuilds = defineTable(
  'due_rebuilds',
  { storedBy: word(), since: instant() },
  { primary: ['storedBy'] },
);

export async function isRebuildDue({ database }: Runtime): Promise<boolean> {
  return (await database.read.findOne(dueRebuilds, {})) !== null;
}

/** A rebuild that began before an upgrade read some deliveries in the old way. */
export async function noteRebuilt({ database }: Runtime, beganAt: Instant): Promise<void> {
  await database.write((tx) => tx.delete(dueRebuilds, { since: { lte: beganAt } }));
}

export async function warnIfRebuildIsDue(runtime: Runtime): Promise<void> {
  if (await isRebuildDue(runtime))
    runtime.logger.warn('An earlier version read the stored deliveries. Run `tollgraph rebuild`.');
}
