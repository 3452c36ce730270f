import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { NO_BALANCES } from './burn-down.js';
import type { Segment, Span } from './replay.js';
import type { MeteredTerms, Source } from './timeline.js';

// What a bill needs to know of a replay.

/**
 * How much of each span's usage stays uncovered. The segments must end at each span's ends. What comes later
 * in a usage period pays its overage off, newest first.
 */
export function uncoveredIn(segments: readonly Segment[], spans: readonly Span[]): Decimal[] {
  let forgiven = ZERO;
  const totals = segments.flatMap(({ from, to, opening, closing }, index) => {
    // Overage that a step neither keeps nor pays off was dropped by a reset, and stays uncovered for good.
    const before = new Decimal(segments[index - 1]?.closing.overage ?? 0);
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
  const { remaining, burnt, periodStart } = segments.at(-1)?.closing ?? NO_BALANCES;
  const before = segments.findLast(({ from }) => from < since)?.closing;
  const burntSince = new Decimal(burnt).minus(before?.periodStart === periodStart ? before.burnt : 0);
  const left = new Decimal(remaining[source.id] ?? 0);
  return {
    left,
    spent: Decimal.max(ZERO, Decimal.min(burntSince, left.negated().plus(source.terms.allowance ?? 0))),
  };
}
