import { Decimal } from '../../../../platform/money/decimal.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import { usagePeriodAt } from '../engine/periods.js';
import { gapsIn } from '../engine/spans.js';
import type { Source } from '../engine/timeline.js';
import type { LargerAllowance, OwnerRow, StoredSource } from '../tables.js';
import { endedAt, sourcesOf } from './stored.js';

// A smaller mirrored plan applies to the whole running usage period, but what the larger one covered must burn
// no pack. A pack may be bought after the change, so the larger allowance is always noted, and counts only
// where there is one.

/** Notes on each source when it has taken the place of a larger allowance in `held`. */
export function withLargerPast(
  sources: readonly StoredSource[],
  held: readonly StoredSource[],
  now: Instant,
): StoredSource[] {
  const past = endedAt(held, now).flatMap((source) => split(source, source.larger ?? []));
  const lost = past.flatMap((part) => {
    const kept = sources.filter((each) => each.itemId === part.itemId && each.featureKey === part.featureKey);
    return gapsIn(part, kept).map((gap) => ({ ...part, ...gap }));
  });
  return sources.map((source) => {
    const { terms: given, featureKey, itemId } = source;
    if (given.type !== 'METERED') return source;
    const own = past.filter((part) => part.itemId === itemId && part.featureKey === featureKey);
    const replaced = own.length > 0 ? own : lost.filter((part) => part.featureKey === featureKey);
    const larger = endedAt(replaced, source.to).flatMap(({ terms, from, to }) =>
      terms.type === 'METERED' &&
      to !== null &&
      to > source.from &&
      new Decimal(terms.allowance ?? 0).gt(given.allowance ?? 0)
        ? { allowance: terms.allowance, from: Math.max(from, source.from), to }
        : [],
    );
    larger.sort((left, right) => left.from - right.from);
    return { ...source, larger: larger.length > 0 ? larger : undefined };
  });
}

/** One feature's sources, from all of a customer's owners, with the larger allowances of periods that have a pack. */
export function sourcesOfFeature(rows: readonly OwnerRow[], featureKey: string): Source[] {
  const givenBy = (row: OwnerRow): StoredSource[] =>
    row.sources.filter((source) => source.featureKey === featureKey);
  const packs = rows.flatMap(givenBy).filter(({ kind }) => kind === 'PACK');
  return rows.flatMap((row) =>
    sourcesOf({ ...row, sources: givenBy(row).flatMap((source) => split(source, nearPacks(source, packs))) }),
  );
}

function nearPacks({ terms, larger = [] }: StoredSource, packs: readonly Period[]): LargerAllowance[] {
  const usagePeriod = terms.type === 'METERED' ? terms.usagePeriod : null;
  return larger.filter(({ from, to }) => {
    const periodEnd = usagePeriod ? usagePeriodAt(usagePeriod, to - 1).to : Infinity;
    return packs.some((pack) => pack.from < periodEnd && from < (pack.to ?? Infinity));
  });
}

/** Each part takes over what was used of the one before. */
function split(source: StoredSource, larger: readonly LargerAllowance[]): StoredSource[] {
  const { terms } = source;
  if (terms.type !== 'METERED' || larger.length === 0) return [source];
  const parts: StoredSource[] = [];
  let reached = source.from;
  for (const { allowance, from, to } of larger) {
    if (to <= reached) continue;
    parts.push(
      { ...source, from: reached, to: from },
      { ...source, terms: { ...terms, allowance }, from: Math.max(from, reached), to },
    );
    reached = to;
  }
  return endedAt([...parts, { ...source, from: reached }], source.to).map((part, index) =>
    index === 0 ? part : { ...part, startsAfresh: false },
  );
}
