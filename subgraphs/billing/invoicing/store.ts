import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { money } from '../../../platform/money/money.js';
import type { Instant } from '../../../platform/time/instant.js';
import { documentSequences } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import { type InvoiceRow, invoices } from '../records/invoices/tables.js';
import { type NativeInvoice, nativeOf } from './invoice.js';
import { statusOf } from './lifecycle/machine.js';
import { amountOwed, periodOf, refundedOf, totalsOf } from './totals.js';

export async function findNative(reader: Reader, id: string): Promise<NativeInvoice | null> {
  const row = await reader.findOne(invoices, { id });
  return (row && nativeOf(row)) ?? null;
}

/** Reads an invoice under its customer's lock, which guards invoices, pending lines and credit alike. */
export async function lockNative(tx: Transaction, id: string): Promise<NativeInvoice | null> {
  const seen = await findNative(tx, id);
  if (!seen) return null;
  await lockCustomer(tx, seen.customerKey);
  return findNative(tx, id);
}

/** A native invoice in the shape that it shares with mirrored ones. Its lines stay in `native`. */
export function rowOf(native: NativeInvoice): InvoiceRow {
  const { id, customerKey, subscriptionId, number, createdAt, currency, billedTo, issuedAt, dueAt, paidAt } =
    native;
  const totals = totalsOf(native);
  return {
    id,
    provider: 'NATIVE',
    customerKey,
    accountId: null,
    subscriptionId,
    number,
    status: statusOf(native.state),
    createdAt,
    details: {
      subtotal: money(totals.subtotal, currency),
      discount: money(totals.discount, currency),
      tax: money(totals.taxExclusive.plus(totals.taxInclusive), currency),
      creditApplied: money(totals.creditApplied, currency),
      total: money(totals.total, currency),
      amountDue: money(amountOwed(native), currency),
      refunded: money(refundedOf(native), currency),
      period: periodOf(native.lines),
      billedTo,
      issuedAt,
      dueAt,
      paidAt,
      lines: [],
      native,
    },
  };
}

/** The first failure to collect among the invoices that are still owed: for these subscriptions, or for any of the customer's. */
export async function failedSince(
  reader: Reader,
  customerKey: string,
  subscriptionIds?: readonly string[],
): Promise<Instant | null> {
  const owed = await reader.find(invoices, {
    customerKey,
    subscriptionId: subscriptionIds ?? { not: null },
    status: ['PAYMENT_PROCESSING', 'OVERDUE', 'UNCOLLECTIBLE'],
  });
  const failures = owed.flatMap((row) => nativeOf(row)?.failedAt ?? []);
  return failures.length > 0 ? Math.min(...failures) : null;
}

/** Each prefix has its own series. A number is taken in the transaction that uses it, so none is skipped. */
export async function takeNumber(tx: Transaction, prefix: string): Promise<string> {
  return `${prefix}-${String(await tx.takeNumbers(documentSequences.of(prefix), 1)).padStart(6, '0')}`;
}
