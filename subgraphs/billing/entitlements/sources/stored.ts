import { isDeepStrictEqual } from 'node:util';
import { getOrCreate } from '../../../../platform/collections.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { Source } from '../engine/timeline.js';
import type { OwnerRow } from '../tables.js';

/** Ends the sources at `end`, and drops those that are then empty. */
export function endedAt<Dated extends Period>(sources: readonly Dated[], end: Instant | null): Dated[] {
  return sources
    .map((source) => (end !== null && end < (source.to ?? Infinity) ? { ...source, to: end } : source))
    .filter(({ from, to }) => from < (to ?? Infinity));
}

/** The owner's sources as the engine takes them. An id stays the same for as long as its source starts alike. */
export function sourcesOf({ id: ownerId, provider, sources, lapsesAt }: OwnerRow): Source[] {
  const live = endedAt(sources, lapsesAt);
  const firstStarts = new Map<string, Instant>();
  for (const { featureKey, from } of live)
    firstStarts.set(featureKey, Math.min(from, firstStarts.get(featureKey) ?? from));

  const twins = new Map<string, { count: number }>();
  return live.map(({ itemId, since, startsAfresh = false, kind, featureKey, terms, from, to }) => {
    const source = { kind, featureKey, terms, from, to };
    const stem = `${itemId ?? ownerId}@${source.from}`;
    const ordinal = getOrCreate(twins, `${stem} ${source.featureKey}`, () => ({ count: 0 })).count++;
    return {
      ...source,
      id: `${stem}#${ordinal}`,
      ownerId,
      provider,
      since: since ?? firstStarts.get(source.featureKey) ?? source.from,
      startsAfresh,
    };
  });
}

/** For each feature whose sources differ, the first instant at which they do. */
export function firstDifferences(before: readonly Source[], after: readonly Source[]): Map<string, Instant> {
  const differences = new Map<string, Instant>();
  const noteAll = (sources: readonly Source[], others: readonly Source[]): void => {
    const counterparts = new Map(others.map((other) => [`${other.id} ${other.featureKey}`, other]));
    for (const source of sources) {
      const other = counterparts.get(`${source.id} ${source.featureKey}`);
      if (isDeepStrictEqual(source, other)) continue;
      const onlyEndsDiffer = isDeepStrictEqual({ ...source, to: other?.to }, other);
      const at = onlyEndsDiffer ? (source.to ?? Infinity) : source.from;
      differences.set(source.featureKey, Math.min(at, differences.get(source.featureKey) ?? at));
    }
  };
  noteAll(before, after);
  noteAll(after, before);
  return differences;
}
