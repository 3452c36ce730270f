import { Decimal, type DecimalText, sum } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type RateCard, usagePeriodOf } from '../../../platform/pricing/rate-cards.js';
import { averageLength, type Duration } from '../../../platform/time/duration.js';

/** A credit pool's usage is what is given for it, and for each feature that it pays for at that one's cost. */
export function usageOf(key: string, usage: ReadonlyMap<string, DecimalText>, catalog: Catalog): DecimalText {
  const paid = (catalog.feature(key)?.pays ?? []).map(({ featureKey, cost }) =>
    new Decimal(usage.get(featureKey) ?? 0).times(cost),
  );
  return sum([usage.get(key) ?? '0', ...paid]).toFixed();
}

/** The units that a card does not price in one of its periods. Usage is taken to be even over time. */
export function freeUnitsOf(card: RateCard, planCadence: Duration): DecimalText | null {
  const { entitlementTemplate: template, billingCadence, discounts } = card;
  if (!card.billsOverageOnly || template?.type !== 'METERED') return discounts.usage;
  return new Decimal(template.issueAfterReset ?? 0)
    .times(averageLength(billingCadence ?? planCadence))
    .dividedBy(averageLength(usagePeriodOf(card, planCadence)))
    .toDecimalPlaces(10)
    .toFixed();
}
