import { setTimeout as sleep } from 'node:timers/promises';
import { RequestError } from '../errors.js';
import { slowestPosition } from '../runtime/checkpoint.js';
import type { Runtime } from '../runtime/runtime.js';
import { SECOND } from '../time/duration.js';
import type { Instant } from '../time/instant.js';
import { timers } from './tables.js';

const PATIENCE_MS = 30 * SECOND;

/**
 * Waits until every process has done all that is due: deliveries, followers of the log and timers
 * on billing time. A timer that has failed is not waited for.
 */
export async function settle(runtime: Runtime): Promise<void> {
  let previous = '';
  let deadline = 0;
  for (let pause = 1; ; pause = Math.min(2 * pause, 20)) {
    const { isIdle, progress } = await observe(runtime);
    // One kind of work starts another, so only two equal looks in a row prove that none is left.
    if (isIdle && progress === previous) return runtime.feed.catchUp();
    if (progress !== previous) deadline = Date.now() + PATIENCE_MS;
    else if (Date.now() > deadline)
      throw new RequestError('UNAVAILABLE', 'Due work is not being done. Is a subgraph down?');
    previous = progress;
    if (isIdle) continue;
    runtime.wakeups.notify('settling');
    await sleep(pause);
  }
}

async function observe(runtime: Runtime): Promise<{ isIdle: boolean; progress: string }> {
  const { database, inbox, events, clock } = runtime;
  const [stored, applied, logged, followed, due] = await Promise.all([
    inbox.head(),
    inbox.appliedThrough(),
    events.head(),
    slowestPosition(database.read, 'events'),
    database.read.findOne(
      timers,
      { onRealTime: false, dueAt: { lte: clock.now() }, failures: 0 },
      { dueAt: 'ASC' },
    ),
  ]);
  return {
    isIdle: applied >= stored && followed >= logged && due === null,
    progress: [stored, applied, logged, followed, due?.token].join(),
  };
}

/** Moves the test clock, stopping at each timer on the way so that its work happens at its own time. */
export async function advanceClock(runtime: Runtime, to: Instant): Promise<void> {
  const { database, clock, wakeups } = runtime;
  await settle(runtime);
  while (clock.now() < to) {
    const next = await database.read.findOne(
      timers,
      { onRealTime: false, dueAt: { gt: clock.now(), lt: to } },
      { dueAt: 'ASC' },
    );
    await clock.moveTo(next?.dueAt ?? to);
    wakeups.notify('timers');
    await settle(runtime);
  }
}
