import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Runtime } from '../runtime/runtime.js';

const LOOK_MS = 4;
const BUSY_SHARE = 0.5;

/** For work that can wait: pauses while other work keeps the process or its writers busy, for at most `limitMs`. */
export async function giveWay({ database }: Runtime, limitMs: number): Promise<void> {
  const deadline = performance.now() + limitMs;
  for (let isBusy = true; isBusy && performance.now() < deadline;) {
    const before = performance.eventLoopUtilization();
    await sleep(LOOK_MS);
    isBusy = database.demand.write > 0 || performance.eventLoopUtilization(before).utilization > BUSY_SHARE;
  }
}
