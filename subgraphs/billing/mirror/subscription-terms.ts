import { compare } from '../../../platform/collections.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { DatedState } from '../../../platform/work/mirror/mirror.js';
import type { ItemData, Lifecycle, SubscriptionData } from '../../../providers/facts/billing.js';
import type { ItemTerms } from '../records/subscriptions/standing.js';
import type { SubscriptionRow } from '../records/subscriptions/tables.js';
import { spellStartOf, unpaidSince } from './past-due.js';
import type { Refresh } from './refresh.js';
import { leftOutAt } from './snapshots.js';
import { mirroredItems } from './tables.js';

// Providers differ in how they tell of a subscription's items and of its end. This file makes one shape of it.

export type Terms = SubscriptionRow['terms'];

/** `state` is undefined while no copy of the subscription itself has arrived. */
export async function termsOf(
  refresh: Refresh,
  id: string,
  state: DatedState<SubscriptionData> | undefined,
): Promise<Terms> {
  const spell = state && spellStartOf(state.copies);
  const data = { ...state?.data, ...(spell && { pastDueAt: spell.stated ?? spell.seen }) };
  const listed = await listedItems(refresh, id, data);
  const items = listed ?? (await separateItems(refresh, id, data));
  const end = state && (await impliedEnd(refresh, id, state));
  const hasEnded = (end ?? data).status === 'ENDED';
  const { cancellationReason, cancellationComment, discounts, customFields, metadata } = data;
  const { pausesAt, resumesAt, pendingChange } = data;
  return {
    ...lifecycleOf({ ...data, ...end }),
    ...(state && hasEnded && { unpaidSince: unpaidSince(state.copies) }),
    items: state?.deleted ? items.map((item) => withEnd(item, state.asOf)) : items,
    followsItems: !listed,
    isCollectionPaused: data.isCollectionPaused || undefined,
    trialEndNoticeFor: data.trialEndNoticeFor,
    nextPayment: data.nextPayment ?? undefined,
    extras: {
      cancellationReason,
      cancellationComment,
      discounts,
      customFields,
      metadata,
      pausesAt,
      resumesAt,
      pendingChange,
    },
  };
}

/**
 * Items that share the subscription's lifecycle: a list that was fetched apart, else those in its own copies.
 * Undefined where they arrive as objects of their own.
 */
async function listedItems(
  refresh: Refresh,
  id: string,
  subscription: Partial<SubscriptionData>,
): Promise<ItemTerms[] | undefined> {
  const fetched = await refresh.live('subscriptionItemList', id);
  const items = fetched?.items ?? subscription.items?.map((item) => completed(item, subscription));
  return items?.map((item) => ({ ...item, lifecycle: null }));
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

export function endOfDeleted({ data, asOf }: { data: Partial<Lifecycle>; asOf: number }): End {
  return { status: 'ENDED', endsAt: Math.min(data.endsAt ?? Infinity, Math.floor(asOf)) };
}

function withEnd(item: ItemTerms, asOf: number): ItemTerms {
  const { lifecycle } = item;
  if (!lifecycle || lifecycle.status === 'ENDED') return item;
  const fell = lifecycle.status === 'PAST_DUE' ? lifecycle.pastDueAt : null;
  const end = { ...endOfDeleted({ data: lifecycle, asOf }), unpaidSince: fell ?? undefined };
  return { ...item, lifecycle: { ...lifecycle, ...end } };
}

/** Items that are objects of their own, each with its lifecycle. */
async function separateItems(
  refresh: Refresh,
  subscriptionId: string,
  subscription: Partial<SubscriptionData>,
): Promise<ItemTerms[]> {
  const rows = await refresh.tx.find(mirroredItems, { subscriptionId });
  rows.sort((left, right) => compare(left.id, right.id));
  return rows.map(({ id, data }) => {
    const lifecycle = lifecycleOf(data);
    if (lifecycle.status === 'PAST_DUE')
      lifecycle.pastDueAt ??= fellAt(lifecycle, data.seenPastDueAt, subscription.pastDueAt);
    const { planRefs = [], quantity = null, price = null, billingCadence = null } = data;
    const nextPayment = data.nextPayment ?? undefined;
    return { id, planRefs, quantity, price, billingCadence, nextPayment, lifecycle };
  });
}

/** For an item with no date of its own. The subscription's counts unless it is left over from an earlier period. */
function fellAt(
  item: Lifecycle,
  seen: Instant | undefined,
  parent: Instant | null | undefined,
): Instant | null {
  const isCurrent = parent != null && parent >= (item.currentPeriod?.from ?? 0);
  return isCurrent ? parent : (seen ?? null);
}

function lifecycleOf(data: Partial<Lifecycle>): Lifecycle {
  return {
    status: data.status ?? 'UNKNOWN',
    providerStatus: data.providerStatus ?? null,
    startedAt: data.startedAt ?? null,
    startsAt: data.startsAt ?? undefined,
    currentPeriod: data.currentPeriod ?? null,
    trialEndsAt: data.trialEndsAt ?? null,
    pastDueAt: data.pastDueAt ?? null,
    unpaidSince: data.unpaidSince,
    canceledAt: data.canceledAt ?? null,
    endsAt: data.endsAt ?? null,
  };
}
