import { z } from 'zod';
import type { Duration } from '../../platform/time/duration.js';
import type { OfferPriceModel, PlanData, PriceTerms } from '../facts/catalog.js';
import type { AnyFact } from '../facts/index.js';
import { cadenceOf, count, currency, flag, id, metadata, text } from '../reading.js';
import { copyOf, entity, type Envelope, featureKeyIn, given, minorUnits, optionalMoney } from './reading.js';

const priceSchema = z.object({
  id,
  amount_type: text,
  price_currency: currency.nullish(),
  price_amount: minorUnits,
  preset_amount: minorUnits,
  unit_amount: minorUnits,
  recurring_interval: text,
  is_archived: flag,
  seat_tiers: z
    .object({
      seat_tier_type: text,
      tiers: z.array(z.object({ max_seats: count, price_per_seat: minorUnits })),
    })
    .nullish(),
});

export const benefitSchema = entity.extend({ type: text, description: text, metadata, is_deleted: flag });

export const productSchema = entity.extend({
  name: text,
  description: text,
  is_recurring: flag,
  is_archived: flag,
  recurring_interval: text,
  recurring_interval_count: count,
  trial_interval: text,
  trial_interval_count: count,
  prices: z.array(priceSchema).nullish(),
  benefits: z.array(benefitSchema).nullish(),
});

const MODELS = new Map<unknown, OfferPriceModel>([
  ['free', 'FREE'],
  ['fixed', 'FIXED'],
  ['custom', 'CUSTOM'],
  ['metered_unit', 'PER_UNIT'],
  ['seat_based', 'VOLUME'],
]);

/** `source` is `full`, or the sort of object that the product came inside. */
export function productFacts(
  product: z.infer<typeof productSchema> | null | undefined,
  source: string,
  envelope: Envelope,
): AnyFact[] {
  if (!product) return [];
  const billingCadence = given(product.recurring_interval, (unit) =>
    cadenceOf(product.recurring_interval_count, unit),
  );
  const prices = product.prices?.map((price) => ({
    id: envelope.idOf(price.id),
    ...termsOf(price, billingCadence),
  }));
  const data: Partial<PlanData> = {
    name: product.name,
    description: product.description,
    isRecurring: product.is_recurring,
    isArchived: product.is_archived ?? undefined,
    billingCadence,
    trialDuration: given(product.trial_interval, (unit) => cadenceOf(product.trial_interval_count, unit)),
    prices,
    basePrice:
      prices && (prices.find(({ model, isArchived }) => model === 'FIXED' && !isArchived)?.amount ?? null),
    benefitIds: product.benefits?.map((benefit) => envelope.idOf(benefit.id)),
  };
  return [
    ...(product.benefits ?? []).flatMap((benefit) => benefitFacts(benefit, `product of ${source}`, envelope)),
    { kind: 'plan', ...copyOf(product, source, envelope), rank: Number(envelope.action !== 'created'), data },
  ];
}

/** A product that is only named. This gives its subscribers a plan until more is heard of it. */
export function namedProductFact(productId: string, { idOf }: Envelope): AnyFact {
  return { kind: 'plan', id: idOf(productId), source: 'reference', objectTime: 0, data: {} };
}

export function benefitFacts(
  benefit: z.infer<typeof benefitSchema> | null | undefined,
  source: string,
  envelope: Envelope,
): AnyFact[] {
  if (!benefit) return [];
  const { type, description } = benefit;
  const featureKey = given(benefit.metadata, (fields) => featureKeyIn(fields) ?? benefit.id);
  return [
    {
      kind: 'benefit',
      ...copyOf(benefit, source, envelope),
      deletion: benefit.is_deleted ? 'dated' : undefined,
      data: { type, description, featureKey },
    },
  ];
}

function termsOf(
  price: z.infer<typeof priceSchema>,
  productCadence: Duration | null | undefined,
): PriceTerms {
  const { amount_type, price_currency, seat_tiers } = price;
  return {
    name: null,
    model: seat_tiers?.seat_tier_type === 'graduated' ? 'GRADUATED' : (MODELS.get(amount_type) ?? 'UNKNOWN'),
    amount: optionalMoney(price.price_amount ?? price.unit_amount ?? price.preset_amount, price_currency),
    tiers: (seat_tiers?.tiers ?? []).map(({ max_seats, price_per_seat }) => ({
      upTo: max_seats?.toString() ?? null,
      unitAmount: optionalMoney(price_per_seat, price_currency),
      flatAmount: null,
    })),
    // Older products have no interval: each of their prices has its own.
    billingCadence: productCadence ?? cadenceOf(1, price.recurring_interval),
    isMetered: amount_type === 'metered_unit',
    isArchived: price.is_archived ?? false,
  };
}
