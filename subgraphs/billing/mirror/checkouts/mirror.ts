import { recordSaver } from '../../records/save.js';
import { subscriptions } from '../../records/subscriptions/tables.js';
import { placeOf } from '../ownership.js';
import type { Refresh } from '../refresh.js';
import { removeRecord } from '../remove.js';
import { links } from '../tables.js';
import { checkouts } from './tables.js';

const saveCheckout = recordSaver(checkouts, {
  created: 'checkout.created',
  updated: 'checkout.updated',
  moved: 'checkout.moved',
  reached: {
    COMPLETED: 'checkout.completed',
    FAILED: 'checkout.failed',
    CANCELED: 'checkout.canceled',
    EXPIRED: 'checkout.expired',
  },
  refsOf: (row) => ({ checkoutId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});

export async function refreshCheckout(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('checkout', id);
  if (!data) {
    await removeRecord(refresh, 'checkout', id);
    return;
  }
  const { status = 'UNKNOWN', createdAt, providerStatus, total, planRefs = [], expiresAt } = data;
  const place = await placeOf(refresh, id, data);
  // Its own key counts until it has made a subscription, or its account is linked by mutation.
  const isOverruled =
    (place.subscriptionId !== null && (await tx.findOne(subscriptions, { id: place.subscriptionId }))) ||
    (place.accountId !== null && (await tx.findOne(links, { kind: 'account', id: place.accountId })));
  await saveCheckout(runtime, tx, {
    id,
    provider,
    ...place,
    customerKey: (!isOverruled && data.customerKey) || place.customerKey,
    status,
    createdAt: createdAt ?? 0,
    details: { providerStatus, total, planRefs, expiresAt },
  });
}
