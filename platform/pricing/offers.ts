import type { Origin } from '../ids.js';
import { Decimal, sum } from '../money/decimal.js';
import { type Money, money } from '../money/money.js';
import { averageLength, type Duration, durationParts } from '../time/duration.js';
import type { PackDefinition } from './packs.js';
import type { PlanDefinition, SoldAs } from './plans.js';
import { ratePeriod } from './rating/rate.js';

/**
 * Why an offer may not sell: the mirror lacks it, the provider has archived it, a pack's price renews, or a
 * product has no price whose purchase would count.
 */
export type OfferFlaw = 'UNKNOWN' | 'ARCHIVED' | 'RECURRING_PACK' | 'NO_PRICE';

/** One way in which a provider sells what a `soldAs` entry names. Ids are its own, with no prefix. */
export interface SaleTerms {
  /** Tells apart the ways of one entry. Null for its only or first one. */
  variant: string | null;
  /** Null where the product holds its prices, and is sold as a whole. */
  priceId: string | null;
  productId: string | null;
  /** Null for what is paid once, or not known. */
  billingCadence: Duration | null;
  /** What one costs, before any usage. Null if that is not known. */
  price: Money | null;
  /** Whether the seller's price counts units. */
  takesQuantity: boolean;
  /** Whether all of the price is by the seat. Null where the seller prices seats as it does anything else. */
  isPerSeat: boolean | null;
  isMetered: boolean;
  flaw: OfferFlaw | null;
}

export interface CatalogOffer extends Omit<SaleTerms, 'variant'> {
  /** The same in every version that is sold so. */
  id: string;
  provider: Origin;
  /** As `soldAs` has it. Null for a native offer. */
  externalId: string | null;
  isPerSeat: boolean;
}

export const UNKNOWN_TERMS: SaleTerms = {
  variant: null,
  priceId: null,
  productId: null,
  billingCadence: null,
  price: null,
  takesQuantity: true,
  isPerSeat: null,
  isMetered: false,
  flaw: 'UNKNOWN',
};

export type Sellable = PlanDefinition | PackDefinition;

export function isPlan(item: Sellable): item is PlanDefinition {
  return 'phases' in item;
}

/** An offer that the mirror lacks may still sell, since only the provider knows. */
export function isOnOffer({ flaw }: CatalogOffer): boolean {
  return flaw === null || flaw === 'UNKNOWN';
}

export function providerOffer(item: Sellable, sold: SoldAs, { variant, ...terms }: SaleTerms): CatalogOffer {
  const { provider, externalId } = sold;
  const isRecurringPack = !isPlan(item) && terms.billingCadence !== null;
  return {
    ...terms,
    id: offerId(item, provider, externalId, ...(variant === null ? [] : [variant])),
    provider,
    externalId,
    isPerSeat: isPlan(item) && (terms.isPerSeat ?? (terms.takesQuantity && hasSeats(item))),
    flaw: terms.flaw ?? (isRecurringPack ? 'RECURRING_PACK' : null),
  };
}

/** Null unless customers can buy it from Tollgraph itself. They have the default plan without buying. */
export function nativeOffer(item: Sellable): CatalogOffer | null {
  const offer = {
    id: offerId(item, 'NATIVE'),
    provider: 'NATIVE',
    externalId: null,
    priceId: null,
    productId: null,
    isMetered: false,
    flaw: null,
  } as const;
  if (isPlan(item))
    return item.selfService && !item.isDefault
      ? { ...offer, ...recurringPrice(item), takesQuantity: hasSeats(item) }
      : null;
  if (item.price === null || item.currency === null) return null;
  const price = money(item.price, item.currency);
  return { ...offer, price, billingCadence: null, takesQuantity: true, isPerSeat: false };
}

function offerId(item: Sellable, provider: Origin, ...names: string[]): string {
  return [isPlan(item) ? 'plan' : 'pack', item.key, provider.toLowerCase(), ...names].join(':');
}

export function hasSeats({ phases }: Pick<PlanDefinition, 'phases'>): boolean {
  return phases.some(({ rateCards }) => rateCards.some(({ perSeat }) => perSeat));
}

/** What the last phase costs with one seat and no usage, over the longest period that is charged for. */
function recurringPrice(plan: PlanDefinition): Pick<CatalogOffer, 'price' | 'billingCadence' | 'isPerSeat'> {
  const { currency } = plan;
  const charges = (plan.phases.at(-1)?.rateCards ?? []).flatMap((card) => {
    const { price, discounts, billingCadence: cadence } = card;
    if (price === null || cadence === null) return [];
    const amount = new Decimal(ratePeriod({ currency, price, discounts, quantity: '0' }).total);
    return amount.isZero() ? [] : { amount, cadence, isPerSeat: !!card.perSeat && price.type === 'FLAT' };
  });
  const billingCadence = charges.reduce(
    (longest, { cadence }) => (averageLength(cadence) > averageLength(longest) ? cadence : longest),
    plan.billingCadence,
  );
  const totals = charges.map(({ amount, cadence }) => amount.times(timesIn(cadence, billingCadence)));
  return {
    billingCadence,
    price: totals.every((total) => total.isFinite()) ? money(sum(totals), currency) : null,
    isPerSeat: charges.length > 0 && charges.every(({ isPerSeat }) => isPerSeat),
  };
}

/** Not a number where it varies, as the days of a month do. */
function timesIn(short: Duration, long: Duration): number {
  const [part, whole] = [durationParts(short), durationParts(long)];
  const times = part.months > 0 ? whole.months / part.months : whole.milliseconds / part.milliseconds;
  return Number.isInteger(times) && whole.months === part.months * times ? times : NaN;
}
