import { recordSaver } from '../../records/save.js';
import { placeOf } from '../ownership.js';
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
  await saveSeat(runtime, tx, {
    id,
    provider,
    ...(await placeOf(refresh, id, data)),
    status,
    createdAt: createdAt ?? 0,
    details: { providerStatus, email, claimedAt, revokedAt },
  });
}
