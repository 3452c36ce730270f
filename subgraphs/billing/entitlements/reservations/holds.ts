import type { Reader } from '../../../../platform/database/reader.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { EntitlementRow, Holds } from '../tables.js';
import { type ReservationRow, reservations } from './tables.js';

type Hold = Pick<ReservationRow, 'held' | 'expiresAt'>;

export function withHold(holds: Holds | null, { held, expiresAt }: Hold): Holds {
  return {
    amount: new Decimal(held).plus(holds?.amount ?? 0).toFixed(),
    count: (holds?.count ?? 0) + 1,
    until: Math.min(expiresAt, holds?.until ?? expiresAt),
  };
}

export function withoutHold(holds: Holds | null, { held }: Hold): Holds | null {
  if (!holds || holds.count === 1) return null;
  return { ...holds, amount: new Decimal(holds.amount).minus(held).toFixed(), count: holds.count - 1 };
}

export function mayHaveExpiredHolds({ holds }: EntitlementRow, at: Instant): boolean {
  return holds !== null && holds.until <= at;
}

/** Adds the open reservations up afresh, so that a hold ends on time though no timer has run. */
export async function holdsAt(
  reader: Reader,
  { customerKey, featureKey }: EntitlementRow,
  at: Instant,
): Promise<Holds | null> {
  const open = await reader.find(reservations, { customerKey, payerKey: featureKey, heldUntil: { gt: at } });
  if (open.length === 0) return null;
  return {
    amount: sum(open.map(({ held }) => held)).toFixed(),
    count: open.length,
    until: Math.min(...open.map(({ expiresAt }) => expiresAt)),
  };
}
