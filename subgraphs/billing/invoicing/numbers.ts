import type { Transaction } from '../../../platform/database/transaction.js';

/** Each prefix has its own series. A number is taken in the transaction that uses it, so none is skipped. */
export async function takeNumber(tx: Transaction, prefix: string): Promise<string> {
  return `${prefix}-${String(await tx.takeNumbers(`document:${prefix}`, 1)).padStart(6, '0')}`;
}
