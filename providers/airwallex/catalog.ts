import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { type Money, money } from '../../platform/money/money.js';
import type { OfferPriceModel } from '../facts/catalog.js';
import type { AnyFact } from '../facts/index.js';
import {
  cadenceOf,
  count,
  currency,
  exactNumber,
  flag,
  id,
  optionalId,
  text,
  textOrNull,
} from '../reading.js';
import { airwallexId, fullCopy, translator } from './reading.js';

const MODELS = new Map<string, OfferPriceModel>([
  ['FLAT', 'FIXED'],
  ['PER_UNIT', 'PER_UNIT'],
  ['GRADUATED', 'GRADUATED'],
  ['VOLUME', 'VOLUME'],
]);

const amount = exactNumber.nullish();

export const recurringSchema = z
  .object({ period: count, period_unit: text })
  .nullish()
  .transform((recurring) => cadenceOf(recurring?.period, recurring?.period_unit));

/** Units are sold in lots of this size, and a part of one costs a whole one. */
const lotSize = z
  .object({ size: z.int32().positive() })
  .nullish()
  .transform((lot) => lot?.size ?? 1);

const productSchema = z.object({ id, name: textOrNull, description: textOrNull, active: flag });

export const priceSchema = z.object({
  id,
  product_id: optionalId,
  product: productSchema.nullish(),
  active: flag,
  name: textOrNull,
  description: textOrNull,
  currency: currency.nullish(),
  pricing_model: text,
  unit_amount: amount,
  flat_amount: amount,
  lot: lotSize,
  metered: flag,
  tiers: z
    .array(z.object({ upper_bound: amount, unit_amount: amount, flat_amount: amount, lot: lotSize }))
    .nullish(),
  recurring: recurringSchema,
});

export type Price = z.infer<typeof priceSchema>;

type Version = Pick<AnyFact, 'source' | 'objectTime' | 'rank'>;

export function productIdOf(price: Price): string | undefined {
  return price.product_id ?? price.product?.id;
}

function productFact(
  { id, name, description, active }: z.infer<typeof productSchema>,
  version: Version,
): AnyFact {
  return {
    kind: 'plan',
    id: airwallexId(id),
    ...version,
    data: { name, description, isArchived: active === false },
  };
}

export function planRefsOf(price: Price): string[] {
  return [price.id, productIdOf(price)].filter(isPresent);
}

/** A price for each lot is not one for each unit, so the catalog shows none. */
function unitAmountOf({ unit_amount, lot }: Pick<Price, 'unit_amount' | 'lot'>): string | null {
  return lot === 1 ? (unit_amount ?? null) : null;
}

/** Says only that the product exists. */
export function productIdFact(productId: string): AnyFact {
  return { kind: 'plan', id: airwallexId(productId), source: 'price id', objectTime: 0, data: {} };
}

export function priceFacts(price: Price, version: Version): AnyFact[] {
  const productId = productIdOf(price);
  if (!productId) return [];
  const priced = (value: string | null | undefined): Money | null =>
    value != null && price.currency ? money(value, price.currency) : null;
  const data = {
    planId: airwallexId(productId),
    name: price.name ?? price.description,
    model: MODELS.get(price.pricing_model ?? '') ?? 'UNKNOWN',
    amount: priced(unitAmountOf(price) ?? price.flat_amount),
    tiers: (price.tiers ?? []).map((tier) => ({
      upTo: tier.upper_bound ?? null,
      unitAmount: priced(unitAmountOf(tier)),
      flatAmount: priced(tier.flat_amount),
    })),
    billingCadence: price.recurring,
    isMetered: price.metered ?? false,
    isArchived: price.active === false,
  };
  return [
    price.product ? productFact(price.product, { source: 'price', objectTime: 0 }) : productIdFact(productId),
    { kind: 'price', id: airwallexId(price.id), ...version, data },
  ];
}

export const translateProduct = translator(productSchema, (product, envelope) => [
  productFact(product, fullCopy(envelope)),
]);

export const translatePrice = translator(priceSchema, (price, envelope) =>
  priceFacts(price, fullCopy(envelope)),
);
