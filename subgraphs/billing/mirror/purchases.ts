import { isPresent, unique } from '../../../platform/collections.js';
import { sum } from '../../../platform/money/decimal.js';
import type { Money } from '../../../platform/money/money.js';
import type { Instant } from '../../../platform/time/instant.js';
import { disputeOf } from '../../../providers/facts/disputes.js';
import type { PurchaseData } from '../../../providers/facts/purchases.js';
import { followPurchase } from '../entitlements/sources/purchases.js';
import { type InvoiceRow, invoices } from '../records/invoices/tables.js';
import { type PaymentRow, payments } from '../records/payments/tables.js';
import { savePurchase } from '../records/purchases/save.js';
import { type PurchaseRow, type PurchaseStatus, purchases } from '../records/purchases/tables.js';
import { type RefundRow, refunds } from '../records/refunds/tables.js';
import { placeOf } from './ownership.js';
import type { Refresh } from './refresh.js';
import { removeRecord } from './remove.js';

/** What became of the money for one purchase. */
interface Settlement {
  invoice: InvoiceRow | null;
  payments: PaymentRow[];
  refunds: RefundRow[];
  /** What the sale itself says that it cost. */
  total: Money | null;
  lostDispute: { id: string; paymentId: string } | null;
}

export async function refreshPurchase(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('purchase', id);
  const { invoiceId = null, paymentId = null, items = [], createdAt = null } = data ?? {};
  const payment = await refresh.live('payment', paymentId);
  const place = await placeOf(refresh, paymentId ?? id, {
    invoiceId: invoiceId ?? payment?.invoiceId,
    accountId: data?.accountId ?? payment?.accountId,
    customerKey: data?.customerKey ?? payment?.customerKey,
  });
  // Its invoice may turn out to be a subscription's, or to collect one of Tollgraph's own.
  const isNative = place.invoiceId !== (invoiceId ?? payment?.invoiceId ?? null);
  if (!data || place.subscriptionId !== null || isNative) return removePurchase(refresh, id);

  const settlement = await settlementOf(refresh, place.invoiceId, data);
  const status = statusOf(data, settlement);
  const row: PurchaseRow = {
    id,
    provider,
    customerKey: place.customerKey,
    accountId: place.accountId,
    invoiceId: place.invoiceId,
    paymentId,
    status,
    createdAt: createdAt ?? 0,
    details: {
      items,
      paidAt: status === 'UNPAID' ? null : (data.paidAt ?? createdAt),
      refundedAt: await undoneAt(refresh, id, status, settlement),
    },
  };
  refresh.noteOwner(await savePurchase(runtime, tx, row), row);
  await followPurchase(runtime, tx, row);
}

/** It comes from the provider's dates alone, so that what a purchase has covered is the same in any order. */
async function undoneAt(
  refresh: Refresh,
  id: string,
  status: PurchaseStatus,
  settlement: Settlement,
): Promise<Instant | null> {
  if (status === 'REFUNDED') {
    const last = Math.max(0, ...settlement.refunds.map((refund) => refund.createdAt));
    if (
      last > 0 &&
      isAllPaidBack({ ...settlement, invoice: settlement.payments.length > 0 ? null : settlement.invoice })
    )
      return last;
    // The refund that completed it has not arrived, and the sale last changed when it was made.
    const changedAt = (await refresh.state('purchase', id))?.copies.at(-1)?.objectTime ?? 0;
    return Math.floor(Math.max(last, changedAt)) || null;
  }
  const { lostDispute } = settlement;
  if (status !== 'CHARGED_BACK' || !lostDispute) return null;
  const { copies = [] } = (await refresh.state('payment', lostDispute.paymentId)) ?? {};
  const lost = copies.findLast(({ source }) => source === `dispute ${lostDispute.id}`);
  return lost ? Math.floor(lost.objectTime) : null;
}

async function removePurchase(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx } = refresh;
  const row = await tx.findOne(purchases, { id });
  if (row && (await removeRecord(refresh, 'purchase', id)))
    await followPurchase(runtime, tx, { ...row, status: 'UNPAID' });
}

async function settlementOf(
  refresh: Refresh,
  invoiceId: string | null,
  { paymentId = null, total = null }: Partial<PurchaseData>,
): Promise<Settlement> {
  const { tx } = refresh;
  const paidBy = [
    ...(invoiceId === null ? [] : await tx.find(payments, { invoiceId })),
    ...(paymentId === null ? [] : await tx.find(payments, { id: paymentId })),
  ];
  const paidBack = [
    ...(invoiceId === null ? [] : await tx.find(refunds, { invoiceId })),
    ...(paymentId === null ? [] : await tx.find(refunds, { paymentId })),
  ];
  return {
    invoice: invoiceId === null ? null : await tx.findOne(invoices, { id: invoiceId }),
    payments: succeeded(paidBy),
    refunds: succeeded(paidBack),
    total,
    lostDispute: await lostDisputeOf(refresh, [...succeeded(paidBy).map(({ id }) => id), paymentId]),
  };
}

/** It is read from the mirror, since a dispute may come without its payment, which then has no row. */
async function lostDisputeOf(
  refresh: Refresh,
  paymentIds: (string | null)[],
): Promise<Settlement['lostDispute']> {
  for (const paymentId of unique(paymentIds.filter(isPresent))) {
    const dispute = disputeOf((await refresh.live('payment', paymentId)) ?? {});
    if (dispute?.status === 'LOST') return { id: dispute.id, paymentId };
  }
  return null;
}

/** Each of them once. */
function succeeded<Row extends PaymentRow | RefundRow>(rows: Row[]): Row[] {
  return [...new Map(rows.map((row) => [row.id, row])).values()].filter(
    ({ status }) => status === 'SUCCEEDED',
  );
}

function statusOf({ isPaid, isRefunded }: Partial<PurchaseData>, settlement: Settlement): PurchaseStatus {
  if (!isPaid || settlement.invoice?.status === 'VOIDED') return 'UNPAID';
  if (settlement.lostDispute) return 'CHARGED_BACK';
  return isRefunded || isAllPaidBack(settlement) ? 'REFUNDED' : 'PAID';
}

/** Only what was collected can go back, and a credit balance may have covered the rest. */
function isAllPaidBack({ invoice, payments: paid, refunds: paidBack, total }: Settlement): boolean {
  const totalOf = (amounts: (Money | null | undefined)[]): ReturnType<typeof sum> =>
    sum(amounts.map((each) => each?.amount ?? '0'));
  const collected = totalOf(
    paid.length > 0
      ? paid.map(({ details }) => details.amount)
      : [total ?? invoice?.details.amountDue ?? invoice?.details.total],
  );
  const refunded = [
    totalOf(paidBack.map(({ details }) => details.amount)),
    totalOf([invoice?.details.refunded]),
  ];
  return collected.gt(0) && refunded.some((amount) => amount.gte(collected));
}
