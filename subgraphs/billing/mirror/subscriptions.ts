import { isCanceledWhileLate } from '../../../providers/facts/past-due.js';
import { followSubscription } from '../entitlements/sources/subscriptions.js';
import { saveSubscription } from '../records/subscriptions/save.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { followBilledMeters } from './feature-names.js';
import { subscriptionOwner } from './ownership.js';
import { spellStartOf, unpaidSince } from './past-due.js';
import type { Refresh } from './refresh.js';
import { endOfDeleted, type Terms, termsOf } from './subscription-terms.js';
import { mirroredItems } from './tables.js';

export async function storeItem(refresh: Refresh, id: string): Promise<void> {
  const { tx, stale } = refresh;
  const state = await refresh.state('subscriptionItem', id);
  const before = await tx.findOne(mirroredItems, { id });
  const subscriptionId = state?.data.subscriptionId ?? before?.subscriptionId;
  if (!state || subscriptionId === undefined) return;
  const spell = spellStartOf(state.copies);
  const data = {
    ...state.data,
    ...(spell && { pastDueAt: spell.stated, seenPastDueAt: spell.seen }),
    ...(spell && isCanceledWhileLate(state.data) && { status: 'PAST_DUE' as const }),
    ...(state.deleted && endOfDeleted(state)),
    ...((state.deleted || state.data.status === 'ENDED') && { unpaidSince: unpaidSince(state.copies) }),
  };
  tx.save(mirroredItems, { id, subscriptionId, data });
  stale.subscription.add(subscriptionId);
  if (subscriptionId === before?.subscriptionId) return;
  if (before) stale.subscription.add(before.subscriptionId);
  await refresh.markChildren('subscriptionItemId', id);
}

export async function refreshSubscription(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const state = await refresh.state('subscription', id);
  const terms = await termsOf(refresh, id, state);
  if (!state && !standsOnItsItems(refresh, terms)) return;

  const data = state?.data ?? {};
  // Its checkout came first.
  if (data.referencedKey !== undefined && data.status === undefined) return;
  const accountId = data.accountId ?? null;
  const customerKey = await subscriptionOwner(refresh, id, accountId, data);
  const record = { id, provider, customerKey, accountId, createdAt: data.createdAt ?? 0, terms };
  const before = await saveSubscription(runtime, tx, record);
  if (refresh.noteOwner(before, record)) await refresh.markChildren('subscriptionId', id);
  await followBilledMeters(refresh, before, record);
  if (refresh.isRebuild) await rebuildEntitlements(refresh, id);
}

/** Whether a subscription is saved although no copy of it is in the mirror. */
function standsOnItsItems({ isRebuild }: Refresh, { followsItems, items }: Terms): boolean {
  // A fetched list of items says nothing of its status or its owner.
  if (!followsItems) return false;
  // In a rebuild, one with no items either has its own turn still to come.
  return !isRebuild || items.length > 0;
}

/** Saving a row that is already right does not look at its entitlements, which a rebuild must. */
async function rebuildEntitlements({ runtime, tx }: Refresh, id: string): Promise<void> {
  for (const row of await tx.find(subscriptions, { id })) await followSubscription(runtime, tx, row);
}
