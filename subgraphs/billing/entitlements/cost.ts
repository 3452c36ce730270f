import type { Timeline } from './engine/timeline.js';

/** One step of a replay, which goes through every allowance and grant. */
export function unitsOfStep({ sources, grants, resets }: Timeline): number {
  return 30 + 2.5 * (sources.length + grants.length) + resets.length / 10;
}

/** A check starts from a recent checkpoint, so it has the buckets to set up, the usage to measure, and few steps. */
export function unitsOfCheck(timeline: Timeline): number {
  return 2 * unitsOfStep(timeline);
}
