import { isDeepStrictEqual } from 'node:util';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Follower } from '../../../platform/work/follower.js';
import { followPurchase } from '../entitlements/sources/purchases.js';
import { readAccount } from '../invoicing/credit/fee-credits.js';
import type { Line, NativeInvoice } from '../invoicing/invoice.js';
import { lockNative } from '../invoicing/store.js';
import { amountOwed, givenBack } from '../invoicing/totals.js';
import { payments } from '../records/payments/tables.js';
import { savePurchase } from '../records/purchases/save.js';
import { type PurchaseStatus, purchases } from '../records/purchases/tables.js';

/** Brings the purchases on an invoice's lines, and their grants, in line with it. */
export async function followInvoice(
  runtime: Runtime,
  tx: Transaction,
  invoice: NativeInvoice,
): Promise<void> {
  for (const line of invoice.lines) {
    const before =
      line.purchaseId === undefined ? null : await tx.findOne(purchases, { id: line.purchaseId });
    const isWithdrawn = invoice.state === 'VOIDED' || invoice.state === 'DELETED';
    // The line of a withdrawn invoice may have been billed again on another.
    if (!before || (isWithdrawn && before.invoiceId !== invoice.id)) continue;
    const status = await statusOf(tx, invoice, line);
    const isUndone = status === 'REFUNDED' || status === 'CHARGED_BACK';
    const details = {
      ...before.details,
      items: [{ planRefs: [], quantity: line.quantity }],
      paidAt: status === 'UNPAID' ? null : invoice.paidAt,
      refundedAt: isUndone ? (before.details.refundedAt ?? runtime.clock.now()) : null,
    };
    const after = { ...before, invoiceId: invoice.id, status, details };
    if (isDeepStrictEqual(before, after)) continue;
    await savePurchase(runtime, tx, after);
    await followPurchase(runtime, tx, after);
  }
}

async function statusOf(tx: Transaction, invoice: NativeInvoice, line: Line): Promise<PurchaseStatus> {
  if (invoice.state !== 'PAID') return 'UNPAID';
  const paidBy = await tx.find(payments, { invoiceId: invoice.id, status: 'SUCCEEDED' });
  if (paidBy.some(({ details }) => details.dispute?.status === 'LOST')) return 'CHARGED_BACK';
  const account = await readAccount(tx, invoice);
  // A line that cost nothing has no account.
  const left = account.lines.find((each) => each.line.id === line.id)?.left;
  const isAllBack = left && (left.lte(0) || (account.left.lte(0) && givenBack(invoice).gt(0)));
  if (!isAllBack) return 'PAID';
  // A credit note for all that was owed settles an invoice that nobody paid.
  return invoice.forgiven !== '0' && amountOwed(invoice).isZero() ? 'UNPAID' : 'REFUNDED';
}

/** A dispute changes the provider's payment, and not the invoice. */
export const disputeFollower: Follower = {
  name: 'pack-disputes',
  wants: ({ type }) => type === 'payment.dispute_lost' || type === 'payment.dispute_won',
  async handle(runtime, tx, events) {
    for (const { refs } of events) {
      const payment =
        refs.paymentId === undefined ? null : await tx.findOne(payments, { id: refs.paymentId });
      const invoice = payment?.invoiceId ? await lockNative(tx, payment.invoiceId) : null;
      if (invoice) await followInvoice(runtime, tx, invoice);
    }
  },
};
