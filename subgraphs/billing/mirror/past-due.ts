import { groupBy, isPresent } from '../../../platform/collections.js';
import type { Instant } from '../../../platform/time/instant.js';
import { type Copy, mergeCopies } from '../../../platform/work/mirror/copies.js';
import type { Lifecycle } from '../../../providers/facts/billing.js';
import { isGivenUp, leavesSpellOpen } from '../../../providers/facts/past-due.js';

/** When the present, unbroken spell of being past due began. */
export interface SpellStart {
  /** The first date that the provider gave for it. A later one would start the grace again. */
  stated: Instant | null;
  /** When it was first seen. */
  seen: Instant;
}

function lifeIn({ data }: Copy): Partial<Lifecycle> {
  return data;
}

function isPastDue(copy: Copy): boolean {
  return lifeIn(copy).status === 'PAST_DUE';
}

/** Takes an object's copies, oldest first. Null unless it is past due. */
export function spellStartOf(copies: readonly Copy[]): SpellStart | null {
  const telling = copies.filter(
    (copy) => lifeIn(copy).status !== undefined && !leavesSpellOpen(lifeIn(copy)),
  );
  if (!telling.some(isPastDue) || isGivenUp(mergeCopies(copies)?.data ?? {})) return null;
  const instants = [...groupBy(telling, (copy) => `${copy.objectTime} ${copy.envelopeTime}`).values()];
  const lastBreak = instants.findLastIndex((tied) => !tied.every(isPastDue));
  const atBreak = instants[lastBreak] ?? [];
  // It may have fallen past due within the very instant of its last other status.
  const fellAtOnce = (mergeCopies(atBreak)?.data as Partial<Lifecycle> | undefined)?.status === 'PAST_DUE';
  const spell = [...(fellAtOnce ? atBreak : []), ...instants.slice(lastBreak + 1).flat()].filter(isPastDue);
  const [first] = spell;
  if (!first) return null;

  const before = atBreak.find((copy) => !isPastDue(copy));
  // A provider may leave the date of an earlier spell on the object.
  const leftOver = before && lifeIn(before).pastDueAt;
  const dates = spell.map((copy) => lifeIn(copy).pastDueAt).filter(isPresent);
  const notBefore = before?.objectTime ?? 0;
  const seen = first.objectTime > notBefore ? first.objectTime : first.envelopeTime;
  return {
    stated: dates.find((date) => date !== leftOver) ?? null,
    seen: Math.floor(Math.min(seen, Math.max(first.spell?.since ?? seen, notBefore))),
  };
}

/** For an object that has ended: when it fell past due, if it was never paid after that. */
export function unpaidSince(copies: readonly Copy[]): Instant | undefined {
  const spell = spellStartOf(copies.filter((copy) => lifeIn(copy).status !== 'ENDED'));
  return spell?.stated ?? spell?.seen;
}
