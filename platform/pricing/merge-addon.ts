import { rejection } from '../errors.js';
import { Decimal, type DecimalText } from '../money/decimal.js';
import type { Duration } from '../time/duration.js';
import { isSameDuration } from './cadences.js';
import type { AddonAttachment, AddonDefinition, Phase } from './plans.js';
import type { Price } from './prices.js';
import { type EntitlementTemplate, multiplied, type RateCard, usagePeriodOf } from './rate-cards.js';

/**
 * A phase's cards with `quantity` of an add-on. Cards match by key, and an unmatched one is added at the end.
 * Throws a `Rejection` if two cards can't merge.
 */
export function mergeAddon(
  cards: readonly RateCard[],
  addon: Pick<AddonDefinition, 'key' | 'rateCards'>,
  quantity: number,
  planCadence: Duration,
): RateCard[] {
  if (quantity === 0) return [...cards];
  const merged = new Map(cards.map((card) => [card.key, card]));
  for (const extra of addon.rateCards) {
    const base = merged.get(extra.key);
    const [conflict] = base ? mergeConflicts(base, extra, planCadence) : [];
    if (conflict) {
      const message = `The add-on "${addon.key}" can't merge into the rate card "${extra.key}": ${conflict}.`;
      throw rejection('CONFLICT', null, message);
    }
    const bought = multiplied(extra, quantity);
    merged.set(extra.key, base ? mergeCards(base, bought) : bought);
  }
  return [...merged.values()];
}

/** The phases in which an attached add-on applies. */
export function phasesWith<Item extends Pick<Phase, 'key'>>(
  phases: readonly Item[],
  { fromPlanPhase }: Pick<AddonAttachment, 'fromPlanPhase'>,
): Item[] {
  const first = phases.findIndex(({ key }) => key === fromPlanPhase);
  return first < 0 ? [] : phases.slice(first);
}

/** The most of an add-on that one subscription may hold. Null is unlimited. */
export function maxQuantityOf(
  { instanceType }: Pick<AddonDefinition, 'instanceType'>,
  { maxQuantity }: Pick<AddonAttachment, 'maxQuantity'>,
): number | null {
  return instanceType === 'SINGLE' ? 1 : maxQuantity;
}

/** Why an add-on's card can't merge into the plan's card with the same key. */
export function mergeConflicts(base: RateCard, extra: RateCard, planCadence: Duration): string[] {
  const conflicts: string[] = [];
  if (base.featureKey !== extra.featureKey) conflicts.push('their features differ');
  if (!isSameDuration(base.billingCadence, extra.billingCadence))
    conflicts.push('their billing cadences differ');

  if (base.price && extra.price) {
    if (base.price.type !== 'FLAT' || extra.price.type !== 'FLAT') conflicts.push('only flat prices add up');
    else if (base.price.paymentTerm !== extra.price.paymentTerm) conflicts.push('their payment terms differ');
  }
  if (extra.discounts.percentage !== null && (base.price || base.discounts.percentage !== null))
    conflicts.push("the add-on's percentage discount would also change the plan's price");
  if (
    (base.price ?? extra.price)?.type === 'FLAT' &&
    (base.discounts.usage ?? extra.discounts.usage) !== null
  )
    conflicts.push('a flat price takes no usage discount');

  const [given, added] = [base.entitlementTemplate?.type, extra.entitlementTemplate?.type];
  if (!given || !added) return conflicts;
  if (given !== added) conflicts.push('their entitlements are of different types');
  else if (given === 'STATIC') conflicts.push("static entitlements don't add up");
  else if (
    given === 'METERED' &&
    !isSameDuration(usagePeriodOf(base, planCadence), usagePeriodOf(extra, planCadence))
  )
    conflicts.push('their usage periods differ');
  return conflicts;
}

function mergeCards(base: RateCard, extra: RateCard): RateCard {
  return {
    ...base,
    type: base.price || !extra.price ? base.type : extra.type,
    price: mergePrices(base.price, extra.price),
    discounts: {
      percentage: base.discounts.percentage ?? extra.discounts.percentage,
      usage: add(base.discounts.usage, extra.discounts.usage),
    },
    entitlementTemplate: mergeTemplates(base.entitlementTemplate, extra.entitlementTemplate),
    taxConfig: base.taxConfig ?? extra.taxConfig,
    ...(extra.billsOverageOnly && { billsOverageOnly: true }),
  };
}

function mergePrices(base: Price | null, extra: Price | null): Price | null {
  if (base?.type !== 'FLAT' || extra?.type !== 'FLAT') return base ?? extra;
  return { ...base, amount: new Decimal(base.amount).plus(extra.amount).toFixed() };
}

function mergeTemplates(
  base: EntitlementTemplate | null,
  extra: EntitlementTemplate | null,
): EntitlementTemplate | null {
  if (base?.type === 'COUNTED' && extra?.type === 'COUNTED')
    return { ...base, limit: base.limit && extra.limit && add(base.limit, extra.limit) };
  if (base?.type !== 'METERED' || extra?.type !== 'METERED') return base ?? extra;
  return { ...base, issueAfterReset: add(base.issueAfterReset, extra.issueAfterReset) };
}

function add(left: DecimalText | null, right: DecimalText | null): DecimalText | null {
  return left === null || right === null ? (left ?? right) : new Decimal(left).plus(right).toFixed();
}
