import { savePayment } from '../payments/save.js';
import type { Refresh } from './refresh.js';
import { mirroredItems } from './tables.js';

export async function refreshPayment(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.mirrored('payment', id);
  if (!data?.amount) return;
  const { accountId = null, invoiceId = null, subscriptionItemId = null, status = 'UNKNOWN' } = data;
  const item =
    subscriptionItemId === null ? null : await tx.findOne(mirroredItems, { id: subscriptionItemId });
  const subscriptionId = item?.subscriptionId ?? null;
  const customerKey = await refresh.ownerOf({ id, subscriptionId, accountId });

  const before = await savePayment(runtime, tx, {
    id,
    provider,
    customerKey,
    accountId,
    subscriptionId,
    subscriptionItemId,
    invoiceId,
    status,
    createdAt: data.createdAt ?? 0,
    details: { ...data, amount: data.amount },
  });
  refresh.noteOwner(before, customerKey);
  for (const touched of [before?.invoiceId, invoiceId]) if (touched) refresh.stale.invoices.add(touched);
}
