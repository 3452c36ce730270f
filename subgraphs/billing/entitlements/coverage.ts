import { unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Decimal } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { allowanceIn, type AllowanceState, uncoveredIn } from './engine/coverage.js';
import type { Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { evaluateOne, presentFor } from './evaluate.js';
import { readRow } from './read.js';
import { rewound } from './rewind.js';
import type { EntitlementKey } from './tables.js';

// What a bill needs to know of a balance.

/** How much of each span's usage no allowance or grant had covered by `until`. The spans are in order. */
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
  return uncoveredIn(segments, spans);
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

  const { segments } = await evaluateOne(runtime, reader, row, { at, cuts: [since] });
  return allowanceIn(segments, source, since);
}
