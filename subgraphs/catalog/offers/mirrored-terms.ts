import { groupBy, isPresent } from '../../../platform/collections.js';
import { externalIdOf } from '../../../platform/ids.js';
import { Decimal, sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import { type SaleTerms, UNKNOWN_TERMS } from '../../../platform/pricing/offers.js';
import { averageLength } from '../../../platform/time/duration.js';
import type { PlanData, PriceTerms } from '../../../providers/facts/catalog.js';
import type { PlanRow } from '../plans/tables.js';
import type { PriceRow } from './tables.js';

type Product = Pick<PlanRow, 'id' | 'offer'>;

/** A price that is an object of its own. */
export function termsOfPrice({ id, planId, data }: PriceRow, product: Product | null): SaleTerms {
  return {
    variant: null,
    priceId: externalIdOf(id),
    productId: externalIdOf(planId),
    billingCadence: data.billingCadence ?? null,
    price: priceOfOne(data),
    takesQuantity: !data.isMetered && data.model !== 'FIXED' && data.model !== 'CUSTOM',
    isPerSeat: null,
    isMetered: data.isMetered ?? false,
    flaw: data.isArchived || product?.offer?.isArchived ? 'ARCHIVED' : null,
  };
}

export function termsOfProduct(product: Product, separatePrices: readonly PriceRow[]): SaleTerms[] {
  const bare = { ...UNKNOWN_TERMS, productId: externalIdOf(product.id) };
  const data = product.offer ?? {};
  if (data.isArchived) return [{ ...bare, flaw: 'ARCHIVED' }];
  if (separatePrices.length === 0) return termsOfOwnPrices(bare, data);
  // Such a product can have both kinds of price, so a one-time purchase counts only by its price.
  const recurring = separatePrices
    .map((price) => ({ ...termsOfPrice(price, product), variant: externalIdOf(price.id) }))
    .filter(({ flaw, billingCadence, isMetered }) => flaw === null && billingCadence !== null && !isMetered);
  return recurring.length > 0 ? recurring : [{ ...bare, flaw: 'NO_PRICE' }];
}

/** A product that holds its prices is bought with all of them, once for each cadence that they have. */
function termsOfOwnPrices(bare: SaleTerms, data: Partial<PlanData>): SaleTerms[] {
  const amount = data.basePrice;
  // A base price that renews is monthly, unless it says otherwise.
  const billingCadence = data.billingCadence ?? (data.isRecurring ? 'P1M' : null);
  const all: Partial<PriceTerms>[] = data.prices?.length
    ? data.prices
    : amount
      ? [{ model: 'FIXED', amount, billingCadence }]
      : [];
  if (all.length === 0) return [bare];
  const onSale = all.filter(({ isArchived }) => !isArchived);
  if (onSale.length === 0) return [{ ...bare, flaw: 'ARCHIVED' }];
  return [...groupBy(onSale, (price) => price.billingCadence ?? null)]
    .sort(([left], [right]) => (left ? averageLength(left) : 0) - (right ? averageLength(right) : 0))
    .map(([cadence, prices], index) => ({
      ...bare,
      ...priceOfParts([...prices, ...seatPrices(data, cadence)]),
      variant: index === 0 ? null : cadence,
      billingCadence: cadence,
      flaw: null,
    }));
}

/** Prices by the unit are stated for the product's own cadence only. A first block that is free adds nothing. */
function seatPrices(data: Partial<PlanData>, cadence: PriceTerms['billingCadence']): Partial<PriceTerms>[] {
  return (data.unitPrices ?? []).flatMap(({ tiers: [first] }) => {
    if (!first || new Decimal(first.pricePerBlock.amount).isZero()) return [];
    const isStated = cadence === (data.billingCadence ?? 'P1M');
    return { model: 'PER_UNIT', amount: isStated ? first.pricePerBlock : null };
  });
}

function priceOfParts(
  prices: readonly Partial<PriceTerms>[],
): Pick<SaleTerms, 'price' | 'takesQuantity' | 'isPerSeat' | 'isMetered'> {
  const parts = prices.filter(({ isMetered }) => !isMetered);
  const isByUnit = ({ model }: Partial<PriceTerms>): boolean =>
    model === 'PER_UNIT' || model === 'GRADUATED' || model === 'VOLUME';
  const amounts = parts.map(priceOfOne);
  const charged = parts.filter((_part, index) => !new Decimal(amounts[index]?.amount ?? 1).isZero());
  return {
    price: amounts.every(isPresent) ? totalOf(amounts) : null,
    takesQuantity: parts.some(isByUnit),
    isPerSeat: charged.length > 0 && charged.every(isByUnit),
    isMetered: parts.length === 0,
  };
}

function priceOfOne({ model, amount, tiers, isMetered }: Partial<PriceTerms>): Money | null {
  if (isMetered || model === 'CUSTOM' || model === 'UNKNOWN') return null;
  if (model !== 'GRADUATED' && model !== 'VOLUME') return amount ?? null;
  return totalOf([tiers?.[0]?.unitAmount, tiers?.[0]?.flatAmount].filter(isPresent));
}

/** In the first currency: prices in the others are the same product for buyers elsewhere. */
function totalOf(amounts: readonly Money[]): Money | null {
  const currency = amounts[0]?.currency;
  const parts = amounts.filter((part) => part.currency === currency);
  return currency === undefined ? null : money(sum(parts.map(({ amount }) => amount)), currency);
}
