import { isPresent, unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { SECOND } from '../../../../platform/time/duration.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { readRows } from '../read.js';
import { bringUpToDate } from '../save.js';
import { idOf } from '../tables.js';
import { type ReservationRow, reservations } from './tables.js';

const BATCH_SIZE = 200;

/** One timer serves all that expire within a second, so a settlement has none to cancel. */
export async function scheduleExpiry(
  runtime: Runtime,
  tx: Transaction,
  made: readonly ReservationRow[],
): Promise<void> {
  const step = runtime.clock.isFrozen ? 1 : SECOND;
  const ends = made.map(({ heldUntil }) => heldUntil).filter(isPresent);
  for (const dueAt of unique(ends.map((end) => Math.ceil(end / step) * step)))
    await setTimer(runtime, tx, expiryTimer, String(dueAt), dueAt);
}

/** Only announces. A balance stops counting a hold at the very instant of its expiry. */
export const expiryTimer: Timer = {
  kind: 'reservation-expiry',
  concurrency: 1,
  async run(runtime, subject, dueAt) {
    const heldUntil = { lte: dueAt };
    const seen = await runtime.database.read.find(reservations, { heldUntil }, { limit: BATCH_SIZE });
    if (seen.length === 0) return;
    await runtime.database.write(async (tx) => {
      await lockCustomer(tx, ...seen.map(({ customerKey }) => customerKey));
      await expire(runtime, tx, await tx.find(reservations, { id: seen.map(({ id }) => id), heldUntil }));
      if (seen.length === BATCH_SIZE) await setTimer(runtime, tx, expiryTimer, subject, dueAt);
    });
  },
};

async function expire(runtime: Runtime, tx: Transaction, expired: readonly ReservationRow[]): Promise<void> {
  for (const reservation of expired) {
    const { id: reservationId, customerKey: ownerKey, featureKey } = reservation;
    tx.save(reservations, { ...reservation, heldUntil: null });
    runtime.events.append(tx, {
      topic: 'billing',
      type: 'reservation.expired',
      audience: 'members',
      ownerKey,
      refs: { featureKey, reservationId },
    });
  }
  const keys = expired.map(({ customerKey, payerKey }) => ({ customerKey, featureKey: payerKey }));
  const payers = [...new Map(keys.map((key) => [idOf(key), key])).values()];
  await bringUpToDate(runtime, tx, await readRows(runtime, tx, payers));
}
