import { disputeOf } from '../../../providers/facts/disputes.js';
import { savePayment } from '../records/payments/save.js';
import { saveRefund } from '../records/refunds/save.js';
import { placeOf } from './ownership.js';
import type { Refresh } from './refresh.js';
import { removeRecord } from './remove.js';
import { mirroredItems } from './tables.js';

export async function refreshPayment(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('payment', id);
  if (!data?.amount) return markInvoices(refresh, await removeRecord(refresh, 'payment', id));
  const { subscriptionItemId = null, status = 'UNKNOWN' } = data;
  const item =
    subscriptionItemId === null ? null : await tx.findOne(mirroredItems, { id: subscriptionItemId });
  const place = await placeOf(refresh, id, {
    ...data,
    subscriptionId: data.subscriptionId ?? item?.subscriptionId,
  });

  const before = await savePayment(runtime, tx, {
    id,
    provider,
    ...place,
    subscriptionItemId,
    status,
    createdAt: data.createdAt ?? 0,
    details: { ...data, amount: data.amount, dispute: disputeOf(data) },
  });
  refresh.noteOwner(before, place);
  markInvoices(refresh, before, data);
}

export async function refreshRefund(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('refund', id);
  if (!data?.amount) return markInvoices(refresh, await removeRecord(refresh, 'refund', id));
  const { paymentId = null, status = 'UNKNOWN', createdAt, providerStatus, amount, tax, reason } = data;
  const payment = await refresh.live('payment', paymentId);
  const place = await placeOf(refresh, paymentId ?? id, {
    accountId: data.accountId ?? payment?.accountId,
    subscriptionId: data.subscriptionId ?? payment?.subscriptionId,
    invoiceId: data.invoiceId ?? payment?.invoiceId,
    customerKey: payment?.customerKey,
  });

  const details = { providerStatus, amount, tax, reason };
  const row = { id, provider, ...place, paymentId, status, createdAt: createdAt ?? 0, details };
  markInvoices(refresh, await saveRefund(runtime, tx, row), row);
  if (paymentId) await refresh.markChildren('paymentId', paymentId, ['purchase']);
}

function markInvoices(refresh: Refresh, ...records: ({ invoiceId?: string | null } | null)[]): void {
  for (const record of records) if (record?.invoiceId) refresh.stale.invoice.add(record.invoiceId);
}
