import type { Reader } from '../../../platform/database/reader.js';
import type { Instant } from '../../../platform/time/instant.js';
import { invoices } from '../records/invoices/tables.js';
import { nativeOf } from './invoice.js';

/** The first failure to collect among the subscription's invoices that are still owed. */
export async function failedSince(reader: Reader, subscriptionId: string): Promise<Instant | null> {
  const owed = await reader.find(invoices, {
    subscriptionId,
    status: ['PAYMENT_PROCESSING', 'OVERDUE', 'UNCOLLECTIBLE'],
  });
  const failures = owed.flatMap((row) => nativeOf(row)?.failedAt ?? []);
  return failures.length > 0 ? Math.min(...failures) : null;
}
