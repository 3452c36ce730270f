import { recordSaver } from '../../records/save.js';
import { type Place, placeOf } from '../ownership.js';
import type { Refresh } from '../refresh.js';
import { removeRecord } from '../remove.js';
import { seats } from './tables.js';

const saveSeat = recordSaver(seats, {
  created: 'seat.created',
  updated: 'seat.updated',
  moved: 'seat.moved',
  reached: { CLAIMED: 'seat.claimed', REVOKED: 'seat.revoked' },
  refsOf: (row) => ({ seatId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});

export async function refreshSeat(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('seat', id);
  if (!data) {
    await removeRecord(refresh, 'seat', id);
    return;
  }
  const { status = 'UNKNOWN', createdAt, providerStatus, email, claimedAt, revokedAt } = data;
  const place = await placeOf(refresh, id, data);
  const before = await saveSeat(runtime, tx, {
    id,
    provider,
    ...place,
    status,
    createdAt: createdAt ?? 0,
    details: { providerStatus, email, claimedAt, revokedAt },
  });
  // The first seat shows that even the payer's benefits come with a seat.
  if (before || (await seatsOf(refresh, place)) > 1) return;
  if (place.subscriptionId)
    await refresh.markChildren('subscriptionId', place.subscriptionId, ['benefitGrant']);
  else if (place.invoiceId) await refresh.markChildren('invoiceId', place.invoiceId, ['benefitGrant']);
}

/** How many seats a record's subscription, or else its invoice, has given out: none, one, or two for any more. */
export async function seatsOf({ tx }: Refresh, { subscriptionId, invoiceId }: Place): Promise<number> {
  if (subscriptionId === null && invoiceId === null) return 0;
  return (await tx.find(seats, subscriptionId ? { subscriptionId } : { invoiceId }, { limit: 2 })).length;
}
