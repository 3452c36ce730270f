import { isDeepStrictEqual } from 'node:util';
import { compare, groupBy } from '../../collections.js';
import { ABSENCE_SOURCE, FULL_SOURCE, type Fact } from '../../runtime/fact.js';

/** One delivery's account of an object, with its totally ordered version. */
export interface Copy extends Pick<
  Fact,
  'source' | 'objectTime' | 'data' | 'previous' | 'spell' | 'deletion'
> {
  envelopeTime: number;
  rank: number;
  contentHash: string;
  deliveryId: number;
}

export interface ObjectState<Data = object> {
  data: Partial<Data>;
  deleted: boolean;
}

function compareTimes(left: Copy, right: Copy): number {
  return compare(left.objectTime, right.objectTime) || compare(left.envelopeTime, right.envelopeTime);
}

function compareVersions(left: Copy, right: Copy): number {
  return (
    compareTimes(left, right) ||
    compare(left.rank, right.rank) ||
    compare(left.contentHash, right.contentHash) ||
    compare(left.source, right.source)
  );
}

/**
 * Adds a copy and keeps only those that can still matter: the newest of each source, with all that tie
 * with it in time and all of its spell. The result is the same in whatever order, and however often, copies are added.
 */
export function withCopy(kept: readonly Copy[], added: Copy): Copy[] {
  // The same version again replaces the first, which is how an erased payload cleans the mirror.
  const isReplaced = (copy: Copy): boolean =>
    copy.source === added.source && copy.contentHash === added.contentHash;
  const all = [...kept.filter((copy) => !isReplaced(copy)), added].sort(compareVersions);
  const tombstone = all.findLast(({ deletion }) => deletion === 'final');
  if (tombstone) return [tombstone];
  const displacing = all.filter(({ spell }) => !spell);
  return all.filter((copy) => !isOutdated(copy, displacing));
}

function isOutdated(copy: Copy, others: readonly Copy[]): boolean {
  return others.some((other) => other.source === copy.source && compareTimes(other, copy) > 0);
}

export function mergeCopies(copies: readonly Copy[]): ObjectState | null {
  const current = copies.filter((copy) => !isOutdated(copy, copies));
  const winners = [...groupBy(current, ({ source }) => source).values()]
    .flatMap(settleTie)
    .filter((copy) => !isDisproved(copy, copies))
    .sort(compareVersions);
  const newest = winners.at(-1);
  if (!newest) return null;
  return {
    data: Object.assign({}, ...winners.map(({ data }) => data)) as object,
    deleted: newest.deletion !== undefined,
  };
}

/** A whole copy that was sent or fetched after an absence shows that the object exists, however old its last change. */
function isDisproved({ source, objectTime }: Copy, copies: readonly Copy[]): boolean {
  return (
    source === ABSENCE_SOURCE &&
    copies.some((other) => other.source === FULL_SOURCE && other.envelopeTime > objectTime)
  );
}

/** Of copies from one instant, the last is of the highest rank and is not what another one replaced. */
function settleTie(tied: Copy[]): Copy[] {
  const topRank = Math.max(...tied.map(({ rank }) => rank));
  const candidates = tied.filter(({ rank }) => rank === topRank);
  const unreplaced = candidates.filter(
    (copy) => !candidates.some((other) => other !== copy && replaces(other, copy)),
  );
  return (unreplaced.length > 0 ? unreplaced : candidates).sort(compareVersions).slice(-1);
}

function replaces(later: Copy, earlier: Copy): boolean {
  const replacedValues = Object.entries(later.previous ?? {});
  const earlierData = earlier.data as Record<string, unknown>;
  return (
    replacedValues.length > 0 &&
    replacedValues.every(([name, value]) => isDeepStrictEqual(earlierData[name], value))
  );
}
