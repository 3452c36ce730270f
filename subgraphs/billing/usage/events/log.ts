import type { Transaction } from '../../../../platform/database/transaction.js';
import { type UsageLog, usageLog } from './tables.js';

/**
 * Takes the lock that orders every change to events, series and subject keys, so that none of them
 * can miss another. Take it before any customer's lock.
 */
export async function lockUsage(tx: Transaction): Promise<UsageLog> {
  await tx.lock('usage');
  return (await tx.findOne(usageLog, { id: 1 })) ?? { id: 1, lastPosition: 0, prunedBefore: null };
}
