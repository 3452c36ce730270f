import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Timer } from '../../../../platform/work/timers.js';
import { lockCustomer } from '../../customers/save.js';
import { createInvoice } from '../../invoicing/create.js';
import type { LineBatch } from '../../invoicing/line-source.js';
import { endInsteadOfRenewing } from '../dunning/deadline.js';
import { publishContract } from '../store.js';
import { chargeLedgers, type Position } from '../tables.js';
import { gather, type Occasion } from './gather.js';
import { BILLING_TIMER, contractsAt, dueAtOf, positionOf, reschedule } from './position.js';

/** Bills one boundary a run. After downtime the next is due at once, so it catches up period by period. */
export const billingTimer: Timer = {
  kind: BILLING_TIMER.kind,
  run: (runtime, customerKey) =>
    runtime.database.write(async (tx) => {
      await lockCustomer(tx, customerKey);
      const now = runtime.clock.now();
      const position = await positionOf(tx, customerKey, now);
      await bringUpToDate(runtime, tx, position, now);
      const dueAt = dueAtOf(position);
      if (dueAt !== null && dueAt <= now) await bill(runtime, tx, position, dueAt, now);
      else await reschedule(runtime, tx, position, now);
    }),
};

/**
 * Locks the customer and bills the boundaries that the worker has not reached yet.
 * `now` is never earlier than what has been billed, whatever this process's clock says.
 */
export async function catchUp(
  runtime: Runtime,
  tx: Transaction,
  customerKey: string,
): Promise<{ position: Position; now: Instant }> {
  await lockCustomer(tx, customerKey);
  const time = runtime.clock.now();
  for (;;) {
    const position = await positionOf(tx, customerKey, time);
    const now = Math.max(time, position.billedThrough);
    if (position.nextBoundary === null || position.nextBoundary > now) return { position, now };
    await bringUpToDate(runtime, tx, position, now);
    await bill(runtime, tx, position, position.nextBoundary, now);
  }
}

/** Publishes the subscriptions as they stand, after ending one that is too long past due to renew. */
async function bringUpToDate(
  runtime: Runtime,
  tx: Transaction,
  position: Position,
  now: Instant,
): Promise<void> {
  const at = position.nextBoundary;
  let held = await contractsAt(tx, position);
  if (at !== null && at <= now && (await endInsteadOfRenewing(runtime, tx, held, at, now)))
    held = await contractsAt(tx, position);
  for (const contract of held) await publishContract(runtime, tx, contract, now);
}

/** Invoices all that is due at `at`. The ledger and the invoice commit together, so nothing is billed twice. */
export async function bill(
  runtime: Runtime,
  tx: Transaction,
  position: Position,
  at: Instant,
  now: Instant,
): Promise<void> {
  for (const batch of await takeDue(runtime, tx, position, { at, awaitsUsage: true }, now))
    await createInvoice(runtime, tx, { ...batch, customerKey: position.customerKey });
}

/** Enters what is due in the ledger and moves the position on. The caller must invoice the lines. */
export async function takeDue(
  runtime: Runtime,
  tx: Transaction,
  position: Position,
  occasion: Occasion,
  now: Instant,
): Promise<LineBatch[]> {
  const billedThrough = Math.max(occasion.at, position.billedThrough);
  const held = await contractsAt(tx, position);
  const { batches, ledgers } = await gather(runtime, tx, position, held, { ...occasion, at: billedThrough });
  for (const ledger of ledgers) tx.save(chargeLedgers, ledger);
  await reschedule(runtime, tx, { ...position, billedThrough, reopenedFrom: null, reopenedDueAt: null }, now);
  return batches;
}
