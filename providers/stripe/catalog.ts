import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import type { OfferPriceModel, PriceData } from '../facts/catalog.js';
import type { AnyFact } from '../facts/index.js';
import { lookupKeyFact } from '../facts/lookup-keys.js';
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
import { optionalMoney } from './amounts.js';
import { externalReference, fullCopy, stripeId, translator } from './reading.js';

const amount = exactNumber.nullish();
const recurrence = { interval: text, interval_count: count, usage_type: text };

const tierSchema = z.object({
  up_to: amount,
  unit_amount: amount,
  unit_amount_decimal: amount,
  flat_amount: amount,
  flat_amount_decimal: amount,
});

/** Also reads a plan, the older form of a price, which has its amount and recurrence at the top. */
export const priceSchema = z
  .object({
    id,
    product: externalReference.nullish(),
    active: flag,
    nickname: textOrNull,
    // One that is too long to be an id can't be in any `soldAs`.
    lookup_key: text.transform((key) => (key === null ? null : optionalId.safeParse(key).data)),
    currency: currency.nullish(),
    unit_amount: amount,
    unit_amount_decimal: amount,
    amount,
    amount_decimal: amount,
    custom_unit_amount: z.object({ preset: amount }).nullish(),
    tiers_mode: text,
    tiers: z.array(tierSchema).nullish(),
    transform_quantity: z.object({ divide_by: z.int32().positive(), round: text }).nullish(),
    recurring: z.object(recurrence).nullish(),
    ...recurrence,
  })
  .transform((price) => ({
    ...price,
    ...price.recurring,
    unitAmount: price.unit_amount_decimal ?? price.unit_amount ?? price.amount_decimal ?? price.amount,
  }));

export type Price = z.infer<typeof priceSchema>;

/** A product can have both kinds of price, so a one-time sale is known by these alone. */
export function priceRefsOf(price: Price): string[] {
  return [price.id, price.lookup_key].filter(isPresent);
}

export function planRefsOf(price: Price): string[] {
  return [...priceRefsOf(price), price.product].filter(isPresent);
}

function modelOf(price: Price): OfferPriceModel {
  if (price.tiers_mode === 'graduated') return 'GRADUATED';
  if (price.tiers_mode === 'volume') return 'VOLUME';
  if (price.custom_unit_amount) return 'CUSTOM';
  if (price.unitAmount == null) return 'UNKNOWN';
  return price.unitAmount === '0' ? 'FREE' : 'PER_UNIT';
}

function priceData(price: Price, productId: string): Partial<PriceData> {
  return {
    planId: stripeId(productId),
    name: price.nickname,
    lookupKey: price.lookup_key,
    model: modelOf(price),
    amount: optionalMoney(price.unitAmount ?? price.custom_unit_amount?.preset, price.currency),
    billingCadence: cadenceOf(price.interval_count, price.interval),
    isMetered: price.usage_type === 'metered',
    isArchived: price.active === false,
  };
}

/** The price, and its product as a plan, which gives subscribers one before the product itself has arrived. */
export function priceFacts(
  price: Price,
  version: { source: string; objectTime: number; rank?: number },
): AnyFact[] {
  if (!price.product) return [];
  const identity = { kind: 'price', id: stripeId(price.id) } as const;
  const tiers = price.tiers?.map((tier) => ({
    upTo: tier.up_to ?? null,
    unitAmount: optionalMoney(tier.unit_amount_decimal ?? tier.unit_amount, price.currency),
    flatAmount: optionalMoney(tier.flat_amount_decimal ?? tier.flat_amount, price.currency),
  }));
  return [
    { kind: 'plan', id: stripeId(price.product), source: 'price', objectTime: 0, data: {} },
    { ...identity, ...version, data: priceData(price, price.product) },
    ...(price.lookup_key ? [lookupKeyFact(identity.id, price.lookup_key)] : []),
    // Events leave the tiers out, and must not erase those that were fetched.
    ...(tiers ? [{ ...identity, source: 'tiers', objectTime: 0, data: { tiers } }] : []),
  ];
}

export const translatePrice = translator(priceSchema, (price, envelope) =>
  priceFacts(price, fullCopy(envelope)),
);

const productSchema = z.object({ id, name: text, description: text, active: flag });

export const translateProduct = translator(productSchema, ({ id, name, description, active }, envelope) => {
  if (envelope.action === 'deleted' && name == null) return [];
  const data = { name, description, isArchived: active === false };
  return [{ kind: 'plan', id: stripeId(id), ...fullCopy(envelope), data }];
});
