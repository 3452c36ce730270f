import { unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import { Decimal, ZERO } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { evaluateOne, presentFor } from './evaluate.js';
import { readRow } from './read.js';
import { rewound } from './rewind.js';
import type { EntitlementKey } from './tables.js';

// What a bill needs to know of a balance.

/**
 * How much of each span's usage no allowance or grant had covered by `until`. The spans are in order. What
 * comes later in a usage period pays its overage off, newest first.
 */
export async function uncoveredUsage(
  runtime: Runtime,
  reader: Reader,
  key: EntitlementKey,
  spans: readonly Span[],
  until: Instant,
): Promise<Decimal[]> {
  const cuts = unique(spans.flatMap(({ from, to }) => [from, to]));
  const row = await rewound(reader, await readRow(reader, key), cuts[0] ?? until);
  const { segments } = await evaluateOne(runtime, reader, row, { at: until - 1, cuts });

  let forgiven = ZERO;
  const totals = segments.map(({ to, opening, closing }, index) => {
    // Overage that a step neither keeps nor pays off was dropped by a reset, and stays uncovered for good.
    const before = new Decimal(segments[index - 1]?.closing.overage ?? 0);
    forgiven = forgiven.plus(Decimal.max(ZERO, before.minus(opening.overage).minus(opening.burnt)));
    return { to, total: forgiven.plus(closing.overage) };
  });
  const leastFrom = (instant: Instant): Decimal =>
    totals.reduce(
      (least, { to, total }) => (to < instant ? least : Decimal.min(least, total)),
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

/** `since` is when the owner's part of the usage period began. Null if it has had no allowance since. */
export async function allowanceOf(
  runtime: Runtime,
  reader: Reader,
  key: EntitlementKey,
  ownerId: string,
  since: Instant,
): Promise<AllowanceState | null> {
  const row = await rewound(reader, await readRow(reader, key), since);
  const now = presentFor(runtime, row);
  const source = row.timeline.sources
    .filter(isMetered)
    .findLast((each) => each.ownerId === ownerId && each.from <= now);
  // A source that has lapsed for lack of payment counts as it stood then.
  const at = Math.min(now, (source?.to ?? Infinity) - 1);
  if (!source || at < since) return null;

  const { segments, last } = await evaluateOne(runtime, reader, row, { at, cuts: [since] });
  const { remaining, burnt, periodStart } = last.closing;
  const before = segments.findLast(({ from }) => from < since)?.closing;
  const burntSince = new Decimal(burnt).minus(before?.periodStart === periodStart ? before.burnt : 0);
  const left = new Decimal(remaining[source.id] ?? 0);
  return {
    left,
    spent: Decimal.max(ZERO, Decimal.min(burntSince, left.negated().plus(source.terms.allowance ?? 0))),
  };
}
