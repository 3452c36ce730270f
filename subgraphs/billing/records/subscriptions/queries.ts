import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeCustomer } from '../../customers/access.js';
import { NEWEST_FIRST } from '../columns.js';
import { nextPaymentOf } from './next-payment.js';
import { seatsOf } from './plans.js';
import { subscriptionSettings } from './settings.js';
import { standingAt } from './standing.js';
import { type SubscriptionRow, subscriptions } from './tables.js';
import type { BillingSubscription, SubscriptionItem, SubscriptionsArgs } from './types.js';

const loadRow = rowLoader(subscriptions, 'id');

export async function loadSubscription(
  context: Context,
  id: string | null | undefined,
): Promise<BillingSubscription | null> {
  const row = id == null ? null : await loadRow(context, id);
  return row && maySeeCustomer(context.caller, row.customerKey)
    ? subscriptionView(context.runtime, row)
    : null;
}

/** With no `customerKey`, for backends only. */
export function listSubscriptions(
  context: Context,
  args: SubscriptionsArgs,
  customerKey?: string,
): Promise<Connection<BillingSubscription>> | null {
  if (customerKey !== undefined && !maySeeCustomer(context.caller, customerKey)) return null;
  return loadPage(context, args, {
    table: subscriptions,
    where: { customerKey, provider: args.provider ?? undefined, status: args.status ?? undefined },
    orderBy: NEWEST_FIRST,
    toNode: (row) => subscriptionView(context.runtime, row),
  });
}

/** Worked out for the present instant, so that an end is exact even if its timer is late. */
export function subscriptionView({ clock, settings }: Runtime, row: SubscriptionRow): BillingSubscription {
  const { id, provider, terms } = row;
  const standing = standingAt(terms, clock.now(), settings.read(subscriptionSettings).pastDueGrace);
  const items = terms.items.map(({ lifecycle, ...item }, index): SubscriptionItem => ({
    ...(lifecycle ?? terms),
    ...item,
    grantsAccess: false,
    ...standing.items[index],
    provider,
    subscriptionId: id,
  }));
  const mainItem = items[standing.mainItem];
  const life = (terms.followsItems && mainItem) || terms;
  const nextPayment = nextPaymentOf(terms, standing);
  return {
    id,
    provider,
    row,
    items,
    mainItem,
    status: standing.status,
    grantsAccess: standing.grantsAccess,
    endsAt: standing.endsAt,
    nextPaymentAt: nextPayment?.at ?? null,
    quantity: provider === 'NATIVE' ? (terms.quantity ?? 1) : mainItem ? seatsOf(mainItem) : null,
    statedPayment: nextPayment?.amount ?? null,
    providerStatus: terms.providerStatus ?? life.providerStatus,
    startedAt: terms.startedAt ?? life.startedAt,
    currentPeriod: life.currentPeriod,
    trialEndsAt: life.trialEndsAt,
    pastDueAt: life.pastDueAt,
    canceledAt: life.canceledAt,
    isCollectionPaused: terms.isCollectionPaused ?? false,
  };
}
