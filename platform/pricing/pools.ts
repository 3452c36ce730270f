import type { DecimalText } from '../money/decimal.js';
import type { Instant } from '../time/instant.js';

/** A metered feature that a credit pool pays for. */
export interface PoolMember {
  featureKey: string;
  /** What one unit of it takes from the pool. More than 0. */
  cost: DecimalText;
}

/** What a feature cost from `from` until just before `to`. Null is no end yet. */
export interface CostSpan extends PoolMember {
  from: Instant;
  to: Instant | null;
}

/** A pool's history once it pays for `members` from `now` on. What was used before keeps its cost. */
export function withCosts(
  history: readonly CostSpan[],
  members: readonly PoolMember[],
  now: Instant,
): CostSpan[] {
  // A replica whose clock is behind must not reach back before a change that another has made.
  const at = history.reduce((latest, { from, to }) => Math.max(latest, to ?? from), now);
  const isSame = (span: CostSpan, member: PoolMember): boolean =>
    span.to === null && span.featureKey === member.featureKey && span.cost === member.cost;
  const earlier = history
    .map((span) => (members.some((member) => isSame(span, member)) ? span : { ...span, to: span.to ?? at }))
    .filter(({ from, to }) => from !== to);
  const begun = members.filter((member) => !history.some((span) => isSame(span, member)));
  return [...earlier, ...begun.map((member) => ({ ...member, from: at, to: null }))];
}
