import { setTimeout as sleep } from 'node:timers/promises';
import type { Transaction } from '../database/transaction.js';
import { slowestPosition } from '../runtime/checkpoint.js';
import type { Runtime } from '../runtime/runtime.js';
import { SECOND } from '../time/duration.js';
import { timers } from './tables.js';
import { setTimer, type Timer } from './timers.js';

const LOOKS = 20;
const PAUSE_MS = 50;

/** An erasure takes several transactions, so the log is emptied once the deliveries and events so far have had their effects. */
export const logPurge: Timer = {
  kind: 'log-purge',
  onRealTime: true,
  async run(runtime) {
    const { database, inbox, events } = runtime;
    const isPurged =
      (await reaches(runtime, () => inbox.appliedThrough(), await inbox.head())) &&
      (await reaches(runtime, () => slowestPosition(database.read, 'events'), await events.head())) &&
      (await database.purgeLog());
    if (!isPurged) await database.write((tx) => purgeLogSoon(runtime, tx));
  },
};

/** For a write that removes what must not stay on disk. Many such writes share one purge. */
export async function purgeLogSoon(runtime: Runtime, tx: Transaction): Promise<void> {
  if (runtime.database.isShared || (await tx.findOne(timers, { kind: logPurge.kind, heldUntil: 0 }))) return;
  await setTimer(runtime, tx, logPurge, 'all', Date.now() + SECOND);
}

async function reaches(
  { wakeups }: Runtime,
  position: () => Promise<number>,
  goal: number,
): Promise<boolean> {
  for (let look = 0; look < LOOKS; look++) {
    if ((await position()) >= goal) return true;
    wakeups.notify('settling');
    await sleep(PAUSE_MS);
  }
  return false;
}
