import { externalIdOf } from '../../../platform/ids.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import {
  type CatalogOffer,
  nativeOffer,
  providerOffer,
  UNKNOWN_TERMS,
} from '../../../platform/pricing/offers.js';
import type { CatalogPlan, SoldAs } from '../../../platform/pricing/plans.js';
import { hasStarted } from '../../../platform/pricing/versions.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { sellerAt } from '../../../platform/runtime/sellers.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { NEWEST_FIRST } from '../records/columns.js';
import { purchases } from '../records/purchases/tables.js';
import { isFree } from '../records/subscriptions/plans.js';
import { subscriptionView } from '../records/subscriptions/queries.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import type { BillingSubscription, SubscriptionItem } from '../records/subscriptions/types.js';

export interface SoldItem {
  item: SubscriptionItem;
  plan: CatalogPlan;
  /** Its terms are unknown where the item's price is no longer the one on sale. */
  offer: CatalogOffer;
}

/** The item of a mirrored subscription that is an offer, or was one: whoever bought it can still leave. */
export function soldItemOf(
  catalog: Catalog,
  subscription: BillingSubscription,
  now: Instant,
): SoldItem | null {
  const { provider, items, mainItem } = subscription;
  if (provider === 'NATIVE') return null;
  // An item that has ended, or has yet to start, is not what the subscription is for now.
  for (const item of items.filter(({ status }) => status === mainItem?.status)) {
    for (const ref of catalog.withLookupKeys(provider, item.planRefs)) {
      for (const version of catalog.plansSoldAs(provider, ref).toReversed()) {
        const entry = version.soldAs.find(
          (sold) => sold.checkout && sold.provider === provider && sold.externalId === ref,
        );
        if (!entry || !hasStarted(version, now)) continue;
        const plan = catalog.soldPlan(provider, item.planRefs, now) ?? version;
        return { item, plan, offer: heldOffer(catalog, plan, entry, item) };
      }
    }
  }
  return null;
}

function heldOffer(catalog: Catalog, plan: CatalogPlan, entry: SoldAs, item: SubscriptionItem): CatalogOffer {
  const isHeld = ({ priceId, billingCadence }: CatalogOffer): boolean =>
    priceId === null ? billingCadence === item.billingCadence : item.planRefs.includes(priceId);
  return catalog.offersAs(plan, entry).find(isHeld) ?? providerOffer(plan, entry, UNKNOWN_TERMS);
}

/** Null for a subscription that its customer can't manage from here. */
export async function offerIdOf(runtime: Runtime, subscription: BillingSubscription): Promise<string | null> {
  const catalog = await catalogOf(runtime);
  const now = runtime.clock.now();
  const { provider, mainItem } = subscription;
  if (provider === 'NATIVE') {
    const bought = catalog.plans.byId(mainItem?.planId ?? '');
    const current = bought && catalog.plans.current(bought.key, now);
    return ((bought && nativeOffer(bought)) ?? (current && nativeOffer(current)))?.id ?? null;
  }
  const sold = soldItemOf(catalog, subscription, now);
  return sold && sellerAt(runtime, provider)?.changeSubscription ? sold.offer.id : null;
}

/** Some providers keep everyone on a free subscription, which nobody chose and nobody can leave. */
function isFreeTier(catalog: Catalog, subscription: BillingSubscription, now: Instant): boolean {
  const live = subscription.items.filter(({ status }) => status !== 'ENDED');
  return (
    subscription.provider !== 'NATIVE' &&
    live.length > 0 &&
    live.every(isFree) &&
    soldItemOf(catalog, subscription, now) === null
  );
}

/** Newest first. */
async function liveSubscriptions(runtime: Runtime, customerKey: string): Promise<BillingSubscription[]> {
  const where = { customerKey, status: { not: 'ENDED' } } as const;
  return (await runtime.database.read.find(subscriptions, where, { orderBy: NEWEST_FIRST }))
    .map((row) => subscriptionView(runtime, row))
    .filter(({ status }) => status !== 'ENDED' && status !== 'INCOMPLETE');
}

/** The subscriptions beside which another would be a second one, newest first. */
export async function runningSubscriptions(
  runtime: Runtime,
  customerKey: string,
): Promise<BillingSubscription[]> {
  const catalog = await catalogOf(runtime);
  const live = await liveSubscriptions(runtime, customerKey);
  return live.filter((subscription) => !isFreeTier(catalog, subscription, runtime.clock.now()));
}

/** The provider's own id of the free tier that the customer has on one of its accounts. */
export async function freeTierOn(
  runtime: Runtime,
  customerKey: string,
  accountId: string,
): Promise<string | null> {
  const catalog = await catalogOf(runtime);
  const free = (await liveSubscriptions(runtime, customerKey)).find(
    (held) => held.row.accountId === accountId && isFreeTier(catalog, held, runtime.clock.now()),
  );
  return free ? externalIdOf(free.id) : null;
}

/** The customer's paid purchases of plans, newest first. */
export async function lifetimePurchases(
  runtime: Runtime,
  customerKey: string,
): Promise<{ id: string; planKey: string }[]> {
  const catalog = await catalogOf(runtime);
  const where = { customerKey, status: 'PAID' } as const;
  const paid = await runtime.database.read.find(purchases, where, { orderBy: NEWEST_FIRST });
  return paid.flatMap(({ id, provider, details }) =>
    details.items.flatMap(({ planRefs }) => {
      const plan = provider !== 'NATIVE' && catalog.soldPlan(provider, planRefs, runtime.clock.now());
      return plan ? [{ id, planKey: plan.key }] : [];
    }),
  );
}

export async function ownsForLife(runtime: Runtime, customerKey: string, planKey: string): Promise<boolean> {
  return (await lifetimePurchases(runtime, customerKey)).some((bought) => bought.planKey === planKey);
}
