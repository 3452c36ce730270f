import { DAY, type Duration, durationParts } from '../time/duration.js';

export const PLAN_CADENCES: readonly Duration[] = ['P1W', 'P2W', 'P4W', 'P1M', 'P3M', 'P6M', 'P12M', 'P1Y'];

/** `P1Y` is `P12M`, and `P1W` is `P7D`. */
export function isSameDuration(left: Duration | null, right: Duration | null): boolean {
  if (left === null || right === null) return left === right;
  const [first, second] = [durationParts(left), durationParts(right)];
  return first.months === second.months && first.milliseconds === second.milliseconds;
}

/** Whether every boundary of the longer cadence is also one of the shorter. */
export function areAligned(left: Duration, right: Duration): boolean {
  return divides(left, right) || divides(right, left);
}

function divides(short: Duration, long: Duration): boolean {
  const [part, whole] = [durationParts(short), durationParts(long)];
  if (part.months > 0)
    return part.milliseconds === 0 && whole.milliseconds === 0 && whole.months % part.months === 0;
  // Months vary in length, so only a part of a day divides them all.
  return (
    whole.milliseconds % part.milliseconds === 0 && (whole.months === 0 || DAY % part.milliseconds === 0)
  );
}
