import { compare } from '../../../platform/collections.js';
import type { DatedState } from '../../../platform/work/mirror/mirror.js';
import type { ItemData, Lifecycle, SubscriptionData } from '../../../providers/facts/billing.js';
import { followSubscription } from '../entitlements/sources/subscriptions.js';
import { saveSubscription } from '../records/subscriptions/save.js';
import type { ItemTerms } from '../records/subscriptions/standing.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { subscriptionOwner } from './ownership.js';
import type { Refresh } from './refresh.js';
import { leftOutAt } from './snapshots.js';
import { mirroredItems } from './tables.js';

export async function storeItem(refresh: Refresh, id: string): Promise<void> {
  const { tx, stale } = refresh;
  const state = await refresh.state('subscriptionItem', id);
  const before = await tx.findOne(mirroredItems, { id });
  const subscriptionId = state?.data.subscriptionId ?? before?.subscriptionId;
  if (!state || subscriptionId === undefined) return;
  const data = state.deleted ? { ...state.data, ...endOfDeleted(state) } : state.data;
  tx.save(mirroredItems, { id, subscriptionId, data });
  stale.subscription.add(subscriptionId);
  if (subscriptionId === before?.subscriptionId) return;
  if (before) stale.subscription.add(before.subscriptionId);
  await refresh.markChildren('subscriptionItemId', id);
}

export async function refreshSubscription(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const state = await refresh.state('subscription', id);
  const data = state?.data ?? {};
  const listed =
    (await refresh.live('subscriptionItemList', id))?.items ??
    data.items?.map((item) => completed(item, data));
  const items =
    listed?.map((item) => ({ ...item, lifecycle: null })) ?? (await separateItems(refresh, id, data));
  // Fetched items alone say nothing of its status or its owner. In a rebuild, its own turn is still to come.
  if (!state && (listed || (refresh.isRebuild && items.length === 0))) return;

  const accountId = data.accountId ?? null;
  const customerKey = await subscriptionOwner(refresh, id, accountId, data.customerKey);
  const end = state && (await impliedEnd(refresh, id, state));
  const { cancellationReason, cancellationComment, discounts, customFields } = data;
  const terms = {
    ...lifecycleOf({ ...data, ...end }),
    items: state?.deleted ? items.map((item) => withEnd(item, state.asOf)) : items,
    followsItems: !listed,
    trialEndNoticeFor: data.trialEndNoticeFor,
    extras: { cancellationReason, cancellationComment, discounts, customFields },
  };

  const record = { id, provider, customerKey, accountId, createdAt: data.createdAt ?? 0, terms };
  const before = await saveSubscription(runtime, tx, record);
  // Its customer and placeholder depend only on where it is.
  const hasStayed =
    before?.customerKey === customerKey && before.accountId === accountId && !refresh.isRebuild;
  if (!hasStayed && refresh.noteOwner(before, customerKey)) await refresh.markChildren('subscriptionId', id);
  // Saving a row that is already right does not look at its entitlements.
  if (refresh.isRebuild)
    for (const row of await tx.find(subscriptions, { id })) await followSubscription(runtime, tx, row);
}

/** What a whole copy said of an item holds for as long as the item sells the same thing. */
function completed(item: ItemData, { wholeItems }: Partial<SubscriptionData>): ItemData {
  const whole = wholeItems?.find(({ id }) => id === item.id);
  if (!whole) return item;
  const isSameOffer = item.planRefs.every((ref) => whole.planRefs.includes(ref));
  return {
    ...(isSameOffer ? whole : item),
    price: item.price ?? whole.price,
    quantity: item.quantity ?? whole.quantity,
  };
}

type End = Pick<Lifecycle, 'status' | 'endsAt'>;

/** An end that no copy of the subscription tells of: its deletion, or its absence from its account's snapshot. */
async function impliedEnd(
  refresh: Refresh,
  id: string,
  state: DatedState<SubscriptionData>,
): Promise<End | null> {
  if (state.deleted) return endOfDeleted(state);
  const { status, accountId = null, endsAt = null } = state.data;
  // A snapshot lists no others, so it says nothing of one that is past due.
  if (status !== 'ACTIVE' && status !== 'TRIALING') return null;
  const absentAt = await leftOutAt(refresh, 'subscriptionIds', { id, accountId, asOf: state.asOf });
  if (absentAt === null) return null;
  // The snapshot's own time would move the end with every later snapshot.
  return { status: 'ENDED', endsAt: endsAt !== null && endsAt <= absentAt ? endsAt : null };
}

function endOfDeleted({ data, asOf }: { data: Partial<Lifecycle>; asOf: number }): End {
  return { status: 'ENDED', endsAt: Math.min(data.endsAt ?? Infinity, Math.floor(asOf)) };
}

function withEnd(item: ItemTerms, asOf: number): ItemTerms {
  const { lifecycle } = item;
  if (!lifecycle || lifecycle.status === 'ENDED') return item;
  return { ...item, lifecycle: { ...lifecycle, ...endOfDeleted({ data: lifecycle, asOf }) } };
}

async function separateItems(
  refresh: Refresh,
  subscriptionId: string,
  subscription: Partial<SubscriptionData>,
): Promise<ItemTerms[]> {
  const rows = await refresh.tx.find(mirroredItems, { subscriptionId });
  rows.sort((left, right) => compare(left.id, right.id));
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
