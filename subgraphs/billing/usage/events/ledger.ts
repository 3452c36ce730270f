import type { Transaction } from '../../../../platform/database/transaction.js';
import { type Ledger, ledgers } from './tables.js';

/**
 * Takes the lock that orders every change to events, series and subject keys, so that none of them
 * can miss another. Take it before any customer's lock.
 */
export async function lockLedger(tx: Transaction): Promise<Ledger> {
  await tx.lock('usage');
  return (await tx.findOne(ledgers, { id: 1 })) ?? { id: 1, lastPosition: 0, prunedBefore: null };
}
