import type { Change, Projector } from '../../../platform/mirror/mirror.js';
import type { SubscriptionItemData } from '../../../providers/facts/billing.js';
import { refreshCustomer } from '../customers/save.js';
import { refreshAccount } from './accounts.js';
import { refreshInvoice } from './invoices.js';
import { refreshPayment } from './payments.js';
import { Refresh } from './refresh.js';
import { refreshSubscription, storeItem } from './subscriptions.js';

export const billingProjector: Projector<'account' | 'subscription' | 'subscriptionItem' | 'payment'> = {
  kinds: ['account', 'subscription', 'subscriptionItem', 'payment'],
  async project(runtime, tx, changes) {
    const [first] = changes;
    if (!first) return;
    const refresh = new Refresh(runtime, tx, first.provider);
    for (const change of changes) {
      if (change.kind === 'subscriptionItem') {
        const { id, before, after }: Change<SubscriptionItemData> = change;
        await storeItem(refresh, id, after.data, before?.data.subscriptionId);
      } else refresh.stale[`${change.kind}s`].add(change.id);
    }
    await completeRefresh(refresh);
  },
};

/** Each step marks only what later steps handle. */
async function completeRefresh(refresh: Refresh): Promise<void> {
  const { runtime, tx, provider, stale } = refresh;
  for (const id of stale.accounts) await refreshAccount(refresh, id);
  for (const id of stale.subscriptions) await refreshSubscription(refresh, id);
  for (const id of stale.payments) await refreshPayment(refresh, id);
  for (const id of stale.invoices) await refreshInvoice(refresh, id);
  for (const key of stale.customers) await refreshCustomer(runtime, tx, key, provider);
}
