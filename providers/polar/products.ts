import { z } from 'zod';
import type { Duration } from '../../platform/time/duration.js';
import type { OfferPriceModel, PlanData, PriceTerms } from '../facts/catalog.js';
import type { AnyFact } from '../facts/index.js';
import { cadenceOf, count, currency, exactNumber, flag, id, metadata, text } from '../reading.js';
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
  tiers: z
    .object({
      type: text,
      tiers: z.array(z.object({ bound: exactNumber.nullish(), unit_amount: minorUnits })),
    })
    .nullish(),
});

export const benefitSchema = entity.extend({
  type: text,
  description: text,
  metadata,
  properties: metadata,
  is_deleted: flag,
});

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

/** By the type of a price's tiers, or else of the price. */
const MODELS = new Map<unknown, OfferPriceModel>([
  ['free', 'FREE'],
  ['fixed', 'FIXED'],
  ['custom', 'CUSTOM'],
  ['metered_unit', 'PER_UNIT'],
  ['seat_based', 'VOLUME'],
  ['volume', 'VOLUME'],
  ['graduated', 'GRADUATED'],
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
    ...termsOf(price, billingCadence, envelope),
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
    ...featureNameFacts(benefit, envelope),
  ];
}

/** Credits switch nothing on: the balance of their meter decides the access. */
export function switchedFeature(
  benefitId: string,
  type: string | null | undefined,
  fields: unknown,
): string | null {
  return type === 'meter_credit' ? null : (featureKeyIn(fields) ?? benefitId);
}

/** No event tells those who hold a benefit that it has changed. It also names the meter that it credits. */
function featureNameFacts(benefit: z.infer<typeof benefitSchema>, envelope: Envelope): AnyFact[] {
  if (benefit.metadata === undefined) return [];
  const copy = { kind: 'featureName', ...copyOf(benefit, `benefit ${benefit.id}`, envelope) } as const;
  const featureKey = switchedFeature(benefit.id, benefit.type, benefit.metadata);
  const own: AnyFact = { ...copy, data: { featureKey, description: benefit.description } };
  const meterId = id.safeParse(benefit.properties?.meter_id).data;
  if (meterId === undefined) return [own];
  // Several benefits may credit one meter, and one that names no feature takes none away.
  const data = { featureKey: featureKeyIn(benefit.metadata) ?? undefined };
  return [own, { ...copy, id: envelope.idOf(meterId), data }];
}

function termsOf(
  price: z.infer<typeof priceSchema>,
  productCadence: Duration | null | undefined,
  envelope: Envelope,
): PriceTerms {
  const { amount_type, price_currency, seat_tiers, tiers } = price;
  const steps =
    tiers?.tiers ??
    seat_tiers?.tiers.map((tier) => ({ bound: tier.max_seats, unit_amount: tier.price_per_seat }));
  return {
    name: null,
    model: MODELS.get(tiers?.type ?? seat_tiers?.seat_tier_type ?? amount_type) ?? 'UNKNOWN',
    amount: optionalMoney(
      price.price_amount ?? price.unit_amount ?? price.preset_amount,
      price_currency,
      envelope,
    ),
    tiers: (steps ?? []).map(({ bound, unit_amount }) => ({
      upTo: bound?.toString() ?? null,
      unitAmount: optionalMoney(unit_amount, price_currency, envelope),
      flatAmount: null,
    })),
    // Older products have no interval: each of their prices has its own.
    billingCadence: productCadence ?? cadenceOf(1, price.recurring_interval),
    isMetered: amount_type?.startsWith('metered_') ?? false,
    isArchived: price.is_archived ?? false,
  };
}
