import { Decimal } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { gapsIn } from '../engine/spans.js';
import { isUnlimited } from '../engine/timeline.js';
import type { StoredSource } from '../tables.js';
import { endedAt } from './stored.js';

// A provider tells only how things stand. What was covered when it was used must stay covered all the same.

/**
 * `given`, which is for the running usage period, split wherever seats have been removed in it. Each part takes
 * over what was used of the one before.
 */
export function splitBySeats(
  given: StoredSource,
  held: readonly StoredSource[],
  now: Instant,
): StoredSource[] {
  const parts: StoredSource[] = [];
  let rest = given;
  for (const { terms, seats = 0, to } of endedAt(held, now)) {
    if (to === null || to <= rest.from || terms.type !== 'METERED' || given.terms.type !== 'METERED')
      continue;
    const { allowance } = terms;
    if (seats <= (given.seats ?? Infinity) || new Decimal(allowance ?? 0).lte(given.terms.allowance ?? 0))
      break;
    parts.push({ ...rest, terms: { ...given.terms, allowance }, seats, to });
    rest = { ...given, from: to, startsAfresh: false };
  }
  return [...parts, rest];
}

/**
 * Packs are spared while a feature has no limit. So that time is remembered when it ends, and a limit that is
 * lifted later is not lifted for closed periods.
 */
export function withUnlimitedPast(
  sources: StoredSource[],
  held: readonly StoredSource[],
  periodStartOf: (source: StoredSource) => Instant,
  now: Instant,
): StoredSource[] {
  if (held.length === 0) return sources;
  const past = endedAt(held.filter(isUnlimited), now);
  const dated = sources.map((source) => {
    if (!isUnlimited(source) || source.from > now) return source;
    const periodStart = Math.min(now, periodStartOf(source));
    const running = past.filter((each) => isAlike(each, source) && (each.to ?? now) >= periodStart);
    return {
      ...source,
      from: Math.min(Math.max(source.from, periodStart), ...running.map(({ from }) => from)),
    };
  });
  const over = past.flatMap((source) => {
    const successors = dated.filter((each) => isUnlimited(each) && isAlike(each, source));
    return gapsIn(source, successors).map((gap) => ({ ...source, ...gap }));
  });
  return endedAt([...over, ...dated], null);
}

function isAlike(left: StoredSource, right: StoredSource): boolean {
  return left.itemId === right.itemId && left.featureKey === right.featureKey;
}
