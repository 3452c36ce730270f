import type { Problem } from '../../../platform/errors.js';
import { Decimal } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CouponDefinition } from '../../../platform/pricing/coupons.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { PackDefinition } from '../../../platform/pricing/packs.js';
import type { AddonDefinition, PlanDefinition } from '../../../platform/pricing/plans.js';
import { hasUsagePrice, type RateCard } from '../../../platform/pricing/rate-cards.js';
import { averageLength } from '../../../platform/time/duration.js';
import type { Instant } from '../../../platform/time/instant.js';

// What is valid, but probably not meant.

export function planWarnings(plan: PlanDefinition, place: Place, catalog: Catalog): Problem[] {
  const warnings = plan.phases.flatMap(({ rateCards }, phase) =>
    rateCards.flatMap((card, index) => {
      const cardPlace = place.at('phases', phase, 'rateCards', index);
      return [...cardWarnings(card, cardPlace, catalog), ...lateInvoiceWarnings(plan, card, cardPlace)];
    }),
  );
  if (plan.selfService && plan.soldAs.length > 0) {
    const message = `A provider sells the plan "${plan.key}", and \`selfService\` also lets customers take it from Tollgraph without paying there. Remove one of the two.`;
    warnings.unshift(warning('SELF_SERVICE_SOLD_ELSEWHERE', place.at('selfService'), message));
  }
  return warnings;
}

export function addonWarnings({ rateCards }: AddonDefinition, place: Place, catalog: Catalog): Problem[] {
  return rateCards.flatMap((card, index) => cardWarnings(card, place.at('rateCards', index), catalog));
}

export function packWarnings({ key, price, soldAs }: PackDefinition, place: Place): Problem[] {
  const message = `Nobody can buy the pack "${key}". Give it a \`price\`, or \`soldAs\`.`;
  return price === null && soldAs.length === 0 ? [warning('PACK_NOT_SOLD', place.at('key'), message)] : [];
}

export function couponWarnings(
  { planKeys }: CouponDefinition,
  place: Place,
  catalog: Catalog,
  now: Instant,
): Problem[] {
  return planKeys.flatMap((key, index) => {
    const plan = catalog.plans.active(key, now);
    if (!plan || (!plan.isDefault && (plan.selfService || plan.soldAs.length === 0))) return [];
    const reason = plan.isDefault
      ? 'is the free default plan'
      : 'is sold by a provider, which has codes of its own';
    const message = `A coupon is only for subscriptions that Tollgraph bills, and "${key}" ${reason}.`;
    return warning('COUPON_NOT_NATIVE', place.at('planKeys', index), message);
  });
}

function cardWarnings(card: RateCard, place: Place, catalog: Catalog): Problem[] {
  const { key, entitlementTemplate: template, discounts, billsOverageOnly } = card;
  const pool = hasUsagePrice(card) && catalog.poolOf(key);
  if (pool) {
    const message = `The usage of "${key}" is paid for twice: by the credit pool "${pool.key}", and at this price. Price the pool instead.`;
    return [warning('POOLED_USAGE_IS_CHARGED', place.at('price'), message)];
  }
  const allowance = (template?.type === 'METERED' ? template.issueAfterReset : null) ?? '0';
  const isCharged = hasUsagePrice(card) && !billsOverageOnly && discounts.usage === null && !startsFree(card);
  if (!isCharged || new Decimal(allowance).isZero()) return [];
  const message = `The rate card "${key}" has an allowance of ${allowance}, but charges from the first unit. To include the allowance, set \`billsOverageOnly: true\`.`;
  return [warning('ALLOWANCE_IS_CHARGED', place.at('price'), message)];
}

/** A first tier that costs nothing is a way of giving free units. */
function startsFree({ price }: RateCard): boolean {
  return price?.type === 'TIERED' && new Decimal(price.tiers[0]?.unitPrice ?? 0).isZero();
}

function lateInvoiceWarnings({ billingCadence }: PlanDefinition, card: RateCard, place: Place): Problem[] {
  // Daily usage on a monthly invoice is usual.
  const isLong = averageLength(billingCadence) > averageLength('P1M');
  if (
    !hasUsagePrice(card) ||
    !isLong ||
    averageLength(card.billingCadence ?? billingCadence) >= averageLength(billingCadence)
  )
    return [];
  const message = `The usage of "${card.key}" is rated every ${card.billingCadence}, but invoiced only every ${billingCadence}, the plan's cadence. To invoice it sooner, shorten the plan's cadence and keep ${billingCadence} on its fee.`;
  return [warning('USAGE_INVOICED_LATE', place.at('billingCadence'), message)];
}

function warning(code: string, { path }: Place, message: string): Problem {
  return { code, field: [...path], message };
}
