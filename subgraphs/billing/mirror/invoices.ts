import { groupBy, isPresent } from '../../../platform/collections.js';
import { sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import { saveInvoice } from '../invoices/save.js';
import { type InvoiceDetails, invoices } from '../invoices/tables.js';
import { type PaymentRow, payments } from '../payments/tables.js';
import type { Refresh } from './refresh.js';

/** Builds a statement: an invoice that the provider never sends, from the charges that its payments name. */
export async function refreshInvoice(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const attempts = await tx.find(payments, { invoiceId: id }, { orderBy: { createdAt: 'ASC', id: 'ASC' } });
  const [first] = attempts;
  if (!first) {
    const emptied = await tx.findOne(invoices, { id });
    if (emptied) refresh.stale.customers.add(emptied.customerKey);
    await tx.delete(invoices, { id });
    return;
  }

  // A charge that was tried three times is owed once.
  const deciding = [...groupBy(attempts, (attempt) => attempt.details.charge?.id).values()]
    .map((tries) => tries.find(({ status }) => status === 'SUCCEEDED') ?? tries.at(-1))
    .filter(isPresent);
  const isPaid = deciding.every(({ status }) => status === 'SUCCEEDED');
  const subscriptionId = attempts.map((attempt) => attempt.subscriptionId).find(isPresent) ?? null;
  const { accountId, createdAt } = first;
  const customerKey = await refresh.ownerOf({ id: first.id, subscriptionId, accountId });

  const details = {
    ...amountsOf(deciding, first.details.amount.currency),
    issuedAt: createdAt || null,
    paidAt: isPaid ? Math.max(...deciding.map((payment) => payment.details.paidAt ?? 0)) || null : null,
  };
  const status = isPaid ? 'PAID' : 'ISSUED';
  const before = await saveInvoice(runtime, tx, {
    id,
    provider,
    customerKey,
    accountId,
    subscriptionId,
    number: null,
    status,
    createdAt,
    details,
  });
  refresh.noteOwner(before, customerKey);
}

function amountsOf(deciding: readonly PaymentRow[], currency: string): InvoiceDetails {
  const charges = deciding.map(({ details }) => details.charge).filter(isPresent);
  const total = (amounts: (Money | null)[]): Money =>
    money(sum(amounts.map((part) => part?.amount ?? '0')), currency);
  return {
    subtotal: total(charges.map((charge) => charge.subtotal ?? charge.total)),
    tax: total(charges.map((charge) => charge.tax)),
    total: total(charges.map((charge) => charge.total)),
    lines: charges.flatMap((charge) => charge.lines),
  };
}
