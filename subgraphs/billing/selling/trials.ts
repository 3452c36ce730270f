import { rejection } from '../../../platform/errors.js';
import type { CatalogPlan, Phase } from '../../../platform/pricing/plans.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { addDuration, DAY } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { isFree } from '../contracts/engine/periods.js';
import { isMerchant } from '../contracts/lifecycle/access.js';
import { MAX_FREE_SEATS } from '../contracts/lifecycle/seats.js';
import { NEVER_STARTED } from '../entitlements/sources/mirrored.js';
import { seatsOf } from '../records/subscriptions/plans.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import type { SoldItem } from './holdings.js';

/** The longest that every provider takes. */
const MAX_TRIAL_DAYS = 730;

/** A plan that only providers sell may state no price at all, and its first phase is then no gift. */
function daysOfTrial({ phases }: CatalogPlan, from: Instant): number {
  const isPriced = ({ rateCards }: Phase): boolean => !rateCards.every(isFree);
  let to = from;
  for (const phase of phases) {
    const isTrial = phase.key === 'trial' || (!isPriced(phase) && phases.some(isPriced));
    if (phase.duration === null || !isTrial) break;
    to = addDuration(to, phase.duration);
  }
  return Math.min(Math.ceil((to - from) / DAY), MAX_TRIAL_DAYS);
}

/** A provider's trial has the plan's first phase. */
function givesTooManySeats({ phases: [first] }: CatalogPlan, quantity: number): boolean {
  const isAllowancePerSeat = first?.rateCards.some(
    ({ perSeat, entitlementTemplate }) => perSeat && entitlementTemplate?.type === 'METERED',
  );
  return quantity > MAX_FREE_SEATS && isAllowancePerSeat === true;
}

/**
 * The trial that a checkout gives. Null if the plan has none. A provider's subscription forgets the plan that its
 * trial was for, so any earlier trial counts.
 */
export async function trialDaysFor(
  { runtime, caller }: Context,
  customerKey: string,
  planKey: string,
  quantity: number,
): Promise<number | null> {
  const [catalog, now] = [await catalogOf(runtime), runtime.clock.now()];
  const plan = catalog.plans.active(planKey, now);
  const days = plan ? daysOfTrial(plan, now) : 0;
  if (!plan || days === 0) return null;
  if (!isMerchant(caller) && givesTooManySeats(plan, quantity)) return 0;

  const earlier = await runtime.database.read.find(subscriptions, {
    customerKey,
    status: { not: 'INCOMPLETE' },
  });
  const hasHadIt = earlier.some(({ provider, terms }) => {
    if (NEVER_STARTED.includes(terms.providerStatus ?? '')) return false;
    const plans = terms.items.map(({ planId, planRefs }) =>
      provider === 'NATIVE' ? catalog.plans.byId(planId ?? '') : catalog.soldPlan(provider, planRefs, now),
    );
    return terms.trialEndsAt !== null || plans.some((held) => held?.key === planKey);
  });
  return hasHadIt ? 0 : days;
}

/** A provider goes on with a trial through any change, so it would give away whatever the change leads to. */
export function requireFitForTrial(
  { runtime }: Context,
  { item, plan: held }: SoldItem,
  plan: CatalogPlan,
  quantity: number | null,
): void {
  const now = runtime.clock.now();
  if (daysOfTrial(held, now) > 0 && daysOfTrial(plan, now) === 0)
    throw rejection(
      'CONFLICT',
      ['input', 'planKey'],
      `${plan.name} has no trial. Cancel this trial first, and then buy ${plan.name}.`,
    );
  const seats = quantity ?? seatsOf(item);
  if ((seats > seatsOf(item) || plan.key !== held.key) && givesTooManySeats(plan, seats))
    throw rejection(
      'LIMIT_EXCEEDED',
      ['input', 'quantity'],
      `During a trial, only the merchant can give a subscription more than ${MAX_FREE_SEATS} seats.`,
    );
}
