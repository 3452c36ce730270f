import { LRUCache } from 'lru-cache';
import { isPresent, unique } from '../../../../platform/collections.js';
import { mirroredId } from '../../../../platform/ids.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { type Context, defineLoader } from '../../../../platform/subgraph/context.js';
import type { ItemData } from '../../../../providers/facts/billing.js';
import { catalogOf } from '../../catalog/client.js';
import { purchases } from '../purchases/tables.js';
import { SoldPlanIdsDocument } from './operations.generated.js';
import { subscriptions } from './tables.js';
import type { BillingSubscription, Plan, SubscriptionItem } from './types.js';

/** The most that a GraphQL `Int` holds. */
const MAX_SEATS = 2 ** 31 - 1;

type Sold = Pick<SubscriptionItem, 'provider' | 'planRefs' | 'planId'>;

/** Holds only plans that were found: a missing one may be in a delivery that the catalog is about to apply. */
function soldPlanCache(runtime: Runtime): { planIds: LRUCache<string, string> } {
  const emptyCache = (): LRUCache<string, string> => new LRUCache({ max: 10_000 });
  const cache = { planIds: emptyCache() };
  // Replaced, not cleared, so that an answer which is still on its way lands in the old one.
  runtime.feed.listen(({ topic }) => {
    if (topic === 'catalog') cache.planIds = emptyCache();
  });
  return cache;
}

const loadSoldPlanId = defineLoader<Sold, string | null>(async ({ runtime }, items) => {
  const { planIds } = runtime.use(soldPlanCache);
  const keyOf = ({ provider, planRefs }: Sold): string => JSON.stringify([provider, planRefs]);
  const missing = [...new Map(items.map((item) => [keyOf(item), item]))].filter(([key]) => !planIds.has(key));
  if (missing.length > 0) {
    const sold = missing.map(([, { provider, planRefs }]) => ({ provider, refs: planRefs }));
    const { soldPlanIds } = await runtime.peers.request('catalog', SoldPlanIdsDocument, { sold });
    missing.forEach(([key], index) => planIds.set(key, soldPlanIds[index] ?? undefined));
  }
  return items.map((item) => planIds.get(keyOf(item)) ?? null);
});

/** A mirrored item's whole seats. One where the provider gives no quantity. */
export function seatsOf({ quantity }: Pick<ItemData, 'quantity'>): number {
  return new Decimal(quantity ?? 1).floor().clamp(0, MAX_SEATS).toNumber();
}

/** Known to cost nothing. */
export function isFree({ price, isMetered }: ItemData): boolean {
  return !isMetered && price !== null && new Decimal(price.amount).isZero();
}

/** A reference is handed out only for a plan that the catalog has. */
export async function planOf(context: Context, item: Sold | undefined): Promise<Plan | null> {
  if (!item) return null;
  const id = item.provider === 'NATIVE' ? item.planId : await loadSoldPlanId(context, item);
  return id == null ? null : { id };
}

/** An item that is sold as a catalog plan stands in for a main item that is not, if it is as far along in life. */
export async function mainPlanOf(
  context: Context,
  { provider, items, mainItem }: BillingSubscription,
): Promise<Plan | null> {
  if (!mainItem || provider === 'NATIVE') return planOf(context, mainItem);
  const peers = items
    .filter((item) => (mainItem.grantsAccess ? item.grantsAccess : item.status === mainItem.status))
    .sort((left, right) => new Decimal(right.price?.amount ?? 0).comparedTo(left.price?.amount ?? 0));
  const plans = await Promise.all(unique([mainItem, ...peers]).map((item) => planOf(context, item)));
  return plans.find((plan) => plan && !plan.id.startsWith(mirroredId(provider, ''))) ?? plans[0] ?? null;
}

/** The plans that these customers subscribe to, or once did, or have bought, and the default plan. */
export async function heldPlanIds(context: Context, customerKeys: string[]): Promise<string[]> {
  const { read } = context.runtime.database;
  const subscribed = await read.find(subscriptions, { customerKey: customerKeys });
  const bought = await read.find(purchases, { customerKey: customerKeys });
  const plans = await Promise.all(
    [
      ...subscribed.flatMap(({ provider, terms }) => terms.items.map((item) => ({ ...item, provider }))),
      ...bought.flatMap(({ provider, details }) => details.items.map((item) => ({ ...item, provider }))),
    ].map((item) => planOf(context, item)),
  );
  const defaultPlan = (await catalogOf(context.runtime)).defaultPlan(context.runtime.clock.now());
  return unique([...plans, defaultPlan].filter(isPresent).map(({ id }) => id));
}
