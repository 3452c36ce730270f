import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Balances, NO_BALANCES, type PeriodUsage } from './burn-down.js';
import type { Segment, Span } from './replay.js';
import type { MeteredTerms, Source } from './timeline.js';

// What a bill needs to know of a replay.

/**
 * How much of each span's usage stays uncovered. The segments must end at each span's ends. What comes later
 * in a usage period pays its overage off, newest first.
 */
export function uncoveredIn(segments: readonly Segment[], spans: readonly Span[]): Decimal[] {
  let forgiven = ZERO;
  const totals = segments.flatMap(({ from, to, ...ends }, index) => {
    const [opening, closing] = [billable(ends.opening), billable(ends.closing)];
    // Overage that a step neither keeps nor pays off was dropped by a reset, and stays uncovered for good.
    const before = new Decimal(billable(segments[index - 1]?.closing ?? NO_BALANCES).overage);
    forgiven = forgiven.plus(Decimal.max(ZERO, before.minus(opening.overage).minus(opening.burnt)));
    return [
      { at: from, total: forgiven.plus(opening.overage) },
      { at: to, total: forgiven.plus(closing.overage) },
    ];
  });
  const leastFrom = (instant: Instant): Decimal =>
    totals.reduce(
      (least, { at, total }) => (at < instant ? least : Decimal.min(least, total)),
      totals.at(-1)?.total ?? ZERO,
    );
  return spans.map(({ from, to }) => leastFrom(to).minus(leastFrom(from)));
}

/** What is used under the default plan, or of packs alone, is on no bill. */
function billable(balances: Balances): PeriodUsage {
  return (balances.track ?? 'MAIN') === 'MAIN' ? balances : (balances.parkedUsage?.MAIN ?? NO_BALANCES);
}

/** One owner's allowance in the running usage period. */
export interface AllowanceState {
  left: Decimal;
  /** Not counting what it took over from the allowances before it. */
  spent: Decimal;
}

/** The source's state at the end of the segments, one of which must begin at `since`. */
export function allowanceIn(
  segments: readonly Segment[],
  source: Source<MeteredTerms>,
  since: Instant,
): AllowanceState {
  const { remaining, burnt, periodStart, track } = segments.at(-1)?.closing ?? NO_BALANCES;
  const before = segments.findLast(({ from }) => from < since)?.closing;
  const isSamePeriod = before?.periodStart === periodStart && before.track === track;
  const burntSince = new Decimal(burnt).minus(isSamePeriod ? before.burnt : 0);
  const left = new Decimal(remaining[source.id] ?? 0);
  return {
    left,
    spent: Decimal.max(ZERO, Decimal.min(burntSince, left.negated().plus(source.terms.allowance ?? 0))),
  };
}
