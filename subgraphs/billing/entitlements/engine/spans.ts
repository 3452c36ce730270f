import type { Instant, Period } from '../../../../platform/time/instant.js';

/** The same time as periods that are in order, and neither touch nor are empty. */
export function merged(periods: readonly Period[]): Period[] {
  const result: Period[] = [];
  for (const { from, to } of periods.toSorted((left, right) => left.from - right.from)) {
    if (from >= (to ?? Infinity)) continue;
    const last = result.at(-1);
    if (!last || from > (last.to ?? Infinity)) result.push({ from, to });
    else if (last.to !== null) last.to = to === null ? null : Math.max(last.to, to);
  }
  return result;
}

/** The parts of `whole` that none of the periods covers. */
export function gapsIn(whole: Period, periods: readonly Period[]): Period[] {
  const gaps: Period[] = [];
  const end = whole.to ?? Infinity;
  let from = whole.from;
  for (const covered of merged(periods)) {
    if (covered.from >= end) break;
    if (from < covered.from) gaps.push({ from, to: covered.from });
    from = Math.max(from, covered.to ?? Infinity);
  }
  return from < end ? [...gaps, { from, to: whole.to }] : gaps;
}

/** The first instant that only one of two merged lists covers. Infinity if there is none. */
export function firstDifference(left: readonly Period[], right: readonly Period[]): Instant {
  const [ours, theirs] = [edgesOf(left), edgesOf(right)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++)
    if (ours[index] !== theirs[index]) return Math.min(ours[index] ?? Infinity, theirs[index] ?? Infinity);
  return Infinity;
}

function edgesOf(periods: readonly Period[]): Instant[] {
  return periods.flatMap(({ from, to }) => [from, to ?? Infinity]);
}
