import { unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Decimal } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { isDefault, outside } from './default-plan/sources.js';
import { allowanceIn, type AllowanceState, uncoveredIn } from './engine/coverage.js';
import type { Span } from './engine/replay.js';
import { isMetered } from './engine/timeline.js';
import { evaluateOne, presentFor } from './evaluate.js';
import { readRow } from './read.js';
import { rewound } from './rewind.js';
import { sourcesOf } from './sources/stored.js';
import { type EntitlementKey, type NewSource, owners } from './tables.js';

// What a bill needs to know of a balance.

/**
 * How much of each span's usage no allowance or grant has covered, as of `through`. The spans are in order.
 * `billed` takes the place of what those owners have stored: a bill is for a subscription as agreed, though
 * it has lapsed for lack of payment, and a preview is for one that is not stored yet.
 */
export async function uncoveredUsage(
  runtime: Runtime,
  reader: Reader,
  key: EntitlementKey,
  billed: ReadonlyMap<string, NewSource[]>,
  spans: readonly Span[],
  through: Instant,
): Promise<Decimal[]> {
  const { customerKey, featureKey } = key;
  const cuts = unique(spans.flatMap(({ from, to }) => [from, to]));
  const lapses = (await reader.find(owners, { id: [...billed.keys()] })).flatMap(
    ({ lapsesAt }) => lapsesAt ?? [],
  );
  const row = await rewound(
    runtime,
    reader,
    await readRow(runtime, reader, key),
    Math.min(cuts[0] ?? through, ...lapses),
  );
  const given = [...billed]
    .flatMap(([id, own]) => sourcesOf({ id, customerKey, provider: 'NATIVE', sources: own, lapsesAt: null }))
    .filter((source) => source.featureKey === featureKey);
  const others = row.timeline.sources.filter(({ ownerId }) => !billed.has(ownerId));
  const sources = [
    ...others.filter((source) => !isDefault(source)),
    ...outside(others.filter(isDefault), given),
    ...given,
  ];
  const agreed = { ...row, timeline: { ...row.timeline, sources } };
  return uncoveredIn((await evaluateOne(runtime, reader, agreed, { at: through, cuts })).segments, spans);
}

/** `since` is when the owner's part of the usage period began. Null if it has had no allowance since. */
export async function allowanceOf(
  runtime: Runtime,
  reader: Reader,
  key: EntitlementKey,
  ownerId: string,
  since: Instant,
): Promise<AllowanceState | null> {
  const row = await rewound(runtime, reader, await readRow(runtime, reader, key), since);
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
