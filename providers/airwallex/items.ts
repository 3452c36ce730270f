import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { Decimal, sum, ZERO } from '../../platform/money/decimal.js';
import { type Money, money } from '../../platform/money/money.js';
import type { ItemData } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { exactNumber, id, optionalId } from '../reading.js';
import {
  planRefsOf,
  type Price,
  priceFacts,
  priceSchema,
  productIdFact,
  recurringSchema,
} from './catalog.js';
import { airwallexId, fullCopy, translator } from './reading.js';

type Rate = Pick<Price, 'unit_amount' | 'flat_amount' | 'lot'>;

function unitsCost({ unit_amount, lot }: Rate, units: Decimal): Decimal {
  return (lot === 1 ? units : units.dividedBy(lot).ceil()).times(unit_amount ?? 0);
}

function tierCost(tier: Rate, units: Decimal): Decimal {
  return unitsCost(tier, units).plus(tier.flat_amount ?? 0);
}

/** A tier holds the quantities above the bound of the one before it, up to and including its own. */
function tieredCost({ pricing_model, tiers }: Price, units: Decimal): Decimal | null {
  const ordered = (tiers ?? [])
    .map((tier) => ({ ...tier, upTo: new Decimal(tier.upper_bound ?? Infinity) }))
    .sort((left, right) => left.upTo.comparedTo(right.upTo));
  const reached = ordered.find(({ upTo }) => units.lte(upTo));
  if (!reached) return null;
  if (pricing_model === 'VOLUME') return tierCost(reached, units);
  return sum(
    ordered
      .slice(0, ordered.indexOf(reached) + 1)
      .map((tier, index) =>
        tierCost(tier, Decimal.min(units, tier.upTo).minus(ordered[index - 1]?.upTo ?? ZERO)),
      ),
  );
}

function amountOf(price: Price, units: Decimal): Decimal | string | null | undefined {
  if (price.pricing_model === 'FLAT') return price.flat_amount;
  if (price.pricing_model === 'PER_UNIT') return price.unit_amount == null ? null : unitsCost(price, units);
  return ['VOLUME', 'GRADUATED'].includes(price.pricing_model ?? '') ? tieredCost(price, units) : null;
}

/** Null where usage decides it, or the pricing model is not known. */
function costOf(price: Price, quantity: string): Money | null {
  const amount = price.metered ? null : amountOf(price, new Decimal(quantity));
  return amount != null && price.currency ? money(amount, price.currency) : null;
}

/** It has either a price or a rate card, which charges for usage. */
const itemSchema = z.object({
  id,
  quantity: exactNumber.nullish(),
  price: priceSchema.nullish(),
  rate_card_version: z
    .object({
      rate_card_id: id,
      rate_card: z.object({ product_id: optionalId, recurring: recurringSchema }).nullish(),
    })
    .nullish(),
});

type Item = z.infer<typeof itemSchema>;

function itemData({ id, quantity, price, rate_card_version: version }: Item): ItemData {
  const card = version?.rate_card;
  return {
    id: airwallexId(id),
    planRefs: price ? planRefsOf(price) : [version?.rate_card_id, card?.product_id].filter(isPresent),
    quantity: quantity ?? null,
    price: price ? costOf(price, quantity ?? '1') : null,
    isMetered: price?.metered || Boolean(version) || undefined,
    billingCadence: price?.recurring ?? card?.recurring ?? null,
  };
}

function catalogFacts({ price, rate_card_version: version }: Item): AnyFact[] {
  if (price) return priceFacts(price, { source: 'item', objectTime: 0 });
  return version?.rate_card?.product_id ? [productIdFact(version.rate_card.product_id)] : [];
}

export const translateItems = translator(z.object({ id, items: z.array(itemSchema) }), (list, envelope) => [
  ...list.items.flatMap(catalogFacts),
  {
    kind: 'subscriptionItemList',
    id: airwallexId(list.id),
    ...fullCopy(envelope),
    data: { items: list.items.map(itemData) },
  },
]);
