import type { Lifecycle, SubscriptionData, SubscriptionItemData } from '../../../providers/facts/billing.js';
import { invoices } from '../invoices/tables.js';
import { payments } from '../payments/tables.js';
import { saveSubscription } from '../subscriptions/save.js';
import type { ItemTerms } from '../subscriptions/standing.js';
import type { Refresh } from './refresh.js';
import { mirroredItems } from './tables.js';

export async function storeItem(
  refresh: Refresh,
  id: string,
  data: Partial<SubscriptionItemData>,
  formerSubscriptionId?: string,
): Promise<void> {
  const { subscriptionId } = data;
  if (subscriptionId === undefined) return;
  refresh.tx.save(mirroredItems, { id, subscriptionId, data });
  refresh.stale.subscriptions.add(subscriptionId);
  if (subscriptionId === formerSubscriptionId) return;
  if (formerSubscriptionId !== undefined) refresh.stale.subscriptions.add(formerSubscriptionId);
  refresh.mark('payments', await refresh.tx.find(payments, { subscriptionItemId: id }));
}

export async function refreshSubscription(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = (await refresh.mirrored('subscription', id)) ?? {};
  const accountId = data.accountId ?? null;
  const customerKey = data.customerKey ?? (await refresh.ownerOf({ id, accountId }));
  const items =
    data.items?.map((item) => ({ ...item, lifecycle: null })) ?? (await separateItems(refresh, id, data));
  const terms = {
    ...lifecycleOf(data),
    items,
    followsItems: !data.items,
    trialEndNoticeFor: data.trialEndNoticeFor,
  };

  const before = await saveSubscription(runtime, tx, {
    id,
    provider,
    customerKey,
    accountId,
    createdAt: data.createdAt ?? 0,
    terms,
  });
  if (!refresh.noteOwner(before, customerKey)) return;
  refresh.mark('payments', await tx.find(payments, { subscriptionId: id }));
  refresh.mark('invoices', await tx.find(invoices, { subscriptionId: id }));
}

async function separateItems(
  refresh: Refresh,
  subscriptionId: string,
  subscription: Partial<SubscriptionData>,
): Promise<ItemTerms[]> {
  const rows = await refresh.tx.find(mirroredItems, { subscriptionId }, { orderBy: { id: 'ASC' } });
  return rows.map(({ id, data }) => {
    const lifecycle = lifecycleOf(data);
    // The subscription's date counts unless it is left over from an earlier period.
    if (
      lifecycle.status === 'PAST_DUE' &&
      (subscription.pastDueAt ?? -1) >= (lifecycle.currentPeriod?.from ?? 0)
    ) {
      lifecycle.pastDueAt ??= subscription.pastDueAt ?? null;
    }
    const { planRefs = [], quantity = null, price = null, billingCadence = null } = data;
    return { id, planRefs, quantity, price, billingCadence, lifecycle };
  });
}

function lifecycleOf(data: Partial<Lifecycle>): Lifecycle {
  return {
    status: data.status ?? 'UNKNOWN',
    providerStatus: data.providerStatus ?? null,
    startedAt: data.startedAt ?? null,
    currentPeriod: data.currentPeriod ?? null,
    trialEndsAt: data.trialEndsAt ?? null,
    pastDueAt: data.pastDueAt ?? null,
    canceledAt: data.canceledAt ?? null,
    endsAt: data.endsAt ?? null,
  };
}
