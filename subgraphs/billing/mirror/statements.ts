import { groupBy, isPresent } from '../../../platform/collections.js';
import { sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import type { InvoiceAmounts, InvoiceData } from '../../../providers/facts/billing.js';
import { type PaymentRow, payments } from '../records/payments/tables.js';
import type { Refresh } from './refresh.js';

/** An invoice that the provider never sends, made from the charges that its payments name. */
export async function statementOf(
  { tx }: Refresh,
  invoiceId: string,
): Promise<Partial<InvoiceData> | undefined> {
  const attempts = await tx.find(payments, { invoiceId }, { orderBy: { createdAt: 'ASC', id: 'ASC' } });
  const [first] = attempts;
  if (!first || !attempts.some(({ details }) => details.charge)) return undefined;

  // A charge that was tried three times is owed once.
  const deciding = [...groupBy(attempts, (attempt) => attempt.details.charge?.id).values()]
    .map((tries) => tries.find(({ status }) => status === 'SUCCEEDED') ?? tries.at(-1))
    .filter(isPresent);
  const isPaid = deciding.every(({ status }) => status === 'SUCCEEDED');
  return {
    ...amountsOf(deciding, first.details.amount.currency),
    accountId: first.accountId,
    subscriptionId: attempts.map((attempt) => attempt.subscriptionId).find(isPresent),
    status: isPaid ? 'PAID' : 'ISSUED',
    createdAt: first.createdAt,
    issuedAt: first.createdAt || null,
    paidAt: isPaid ? Math.max(...deciding.map((payment) => payment.details.paidAt ?? 0)) || null : null,
  };
}

function amountsOf(deciding: readonly PaymentRow[], currency: string): InvoiceAmounts {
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
