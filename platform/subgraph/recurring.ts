import type { Runtime } from '../runtime/runtime.js';
import { MINUTE } from '../time/duration.js';
import { timers } from '../work/tables.js';
import { setTimer, type Timer } from '../work/timers.js';
import type { Module } from './module.js';

/** Housekeeping that one of the replicas does every `intervalMs` of real time, starting a minute after the first start. */
export function recurring(
  kind: string,
  intervalMs: number,
  work: (runtime: Runtime) => Promise<unknown>,
): Module {
  const schedule = (runtime: Runtime, delayMs: number): Promise<void> =>
    runtime.database.write((tx) => setTimer(runtime, tx, timer, 'all', Date.now() + delayMs));
  const timer: Timer = {
    kind,
    onRealTime: true,
    async run(runtime) {
      await work(runtime);
      await schedule(runtime, intervalMs);
    },
  };
  return {
    timers: [timer],
    starters: [
      async (runtime) => {
        if (!(await runtime.database.read.findOne(timers, { kind }))) await schedule(runtime, MINUTE);
      },
    ],
  };
}
