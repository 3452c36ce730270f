import type { Transaction } from '../../../../platform/database/transaction.js';
import { usageLock } from '../../customers/locks.js';
import { type UsageLog, usageLog } from './tables.js';

/** Takes the usage lock, and reads how far the log has come. */
export async function lockUsage(tx: Transaction): Promise<UsageLog> {
  await tx.lock(usageLock);
  return (await tx.findOne(usageLog, { id: 1 })) ?? { id: 1, lastPosition: 0, prunedBefore: null };
}
