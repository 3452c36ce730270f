import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { fromMinorUnits, type Money, money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { PlanData, UnitPriceData } from '../facts/catalog.js';
import type { AnyFact } from '../facts/index.js';
import { count, currency, exactNumber, flag, id, optionalId, text, withoutBlanks } from '../reading.js';
import { cadenceOf, clerkId } from './billing-parts.js';

/** A free plan may have no currency. */
const blankOrCurrency = z.preprocess((value) => value || null, currency.nullable());

const amountFields = { amount: exactNumber.nullish(), currency: blankOrCurrency };

function moneyOf({ amount, currency }: z.infer<z.ZodObject<typeof amountFields>>): Money | null {
  return amount != null && currency ? fromMinorUnits(amount, currency) : null;
}

const feeSchema = z.object(amountFields).transform(moneyOf).nullish();

/** Webhooks give a tier's amount and currency, and the API gives a fee. */
const tierSchema = z
  .object({
    starts_at_block: z.int32(),
    ends_after_block: count,
    amount_per_block: exactNumber.nullish(),
    currency: blankOrCurrency,
    fee_per_block: feeSchema,
  })
  .transform((tier) => ({
    firstBlock: tier.starts_at_block,
    lastBlock: tier.ends_after_block ?? null,
    pricePerBlock: tier.fee_per_block ?? moneyOf({ amount: tier.amount_per_block, currency: tier.currency }),
  }));

const unitPriceSchema = z
  .object({ name: z.string(), block_size: count, tiers: z.array(tierSchema) })
  .transform(({ name, block_size, tiers }): UnitPriceData => ({
    unit: name,
    blockSize: Math.max(block_size ?? 1, 1),
    tiers: tiers.flatMap(({ pricePerBlock, ...range }) => (pricePerBlock ? { ...range, pricePerBlock } : [])),
  }));

export const planSchema = z.object({
  id,
  slug: optionalId,
  name: text,
  description: text,
  is_recurring: flag,
  ...amountFields,
  period: text,
  unit_prices: z.array(unitPriceSchema).nullish(),
  // Only the API has these.
  fee: feeSchema,
  annual_fee: feeSchema,
  has_base_fee: flag,
  free_trial_enabled: flag,
  free_trial_days: count,
  features: z.array(z.object({ id, slug: text, name: text })).nullish(),
});

export type Plan = z.infer<typeof planSchema>;

export function basePriceOf(plan: Plan): Money | null {
  return plan.fee ?? moneyOf(plan);
}

export function planRefsOf(item: { plan?: Plan | null; plan_id?: string | null }): string[] {
  return [item.plan?.id ?? item.plan_id, item.plan?.slug].filter(isPresent);
}

function isFree({ tiers }: UnitPriceData): boolean {
  return tiers.every(({ pricePerBlock }) => new Decimal(pricePerBlock.amount).isZero());
}

/** Each block costs what its own tier asks. Null if the tiers do not cover them all. */
function seatCharges({ blockSize, tiers }: UnitPriceData, seats: number): Money[] | null {
  const blocks = Math.ceil(seats / blockSize);
  const used = tiers.map(({ firstBlock, lastBlock, pricePerBlock }) => ({
    pricePerBlock,
    count: Math.max(0, Math.min(blocks, lastBlock ?? blocks) - Math.max(firstBlock, 1) + 1),
  }));
  if (used.reduce((total, tier) => total + tier.count, 0) !== blocks) return null;
  return used.map(({ pricePerBlock: { amount, currency }, count }) =>
    money(new Decimal(amount).times(count), currency),
  );
}

/** What a plan costs for one period, with its seats. Clerk does not say what a seat costs for a year. */
export function costOf(plan: Plan, cadence: Duration | undefined, seats: number | null): Money | null {
  const isAnnual = cadence === 'P1Y';
  const base = isAnnual ? plan.annual_fee : basePriceOf(plan);
  if (!base && plan.has_base_fee !== false) return null;
  const parts = base ? [base] : [];
  for (const price of plan.unit_prices?.filter((each) => !isFree(each)) ?? []) {
    const charges = price.unit === 'seats' && seats !== null && !isAnnual && seatCharges(price, seats);
    if (!charges) return null;
    parts.push(...charges);
  }
  const [first] = parts;
  return first && parts.every((part) => part.currency === first.currency)
    ? money(sum(parts.map(({ amount }) => amount)), first.currency)
    : null;
}

function pricesOf(plan: Plan): PlanData['prices'] {
  const periods = [
    { period: 'month', billingCadence: 'P1M', amount: plan.fee },
    { period: 'annual', billingCadence: 'P1Y', amount: plan.annual_fee },
  ];
  const fixed = { name: null, model: 'FIXED', isMetered: false, isArchived: false } as const;
  return periods.flatMap(({ period, billingCadence, amount }) =>
    amount ? { ...fixed, id: clerkId(`${plan.id}:${period}`), amount, billingCadence, tiers: [] } : [],
  );
}

export function planFacts(plan: Plan | null | undefined, source: string): AnyFact[] {
  if (!plan) return [];
  const version = { kind: 'plan', id: clerkId(plan.id), objectTime: 0 } as const;
  const { slug, name, description, unit_prices: unitPrices, features } = plan;
  const data = {
    slug,
    name,
    description,
    isRecurring: plan.is_recurring,
    basePrice: basePriceOf(plan),
    billingCadence: cadenceOf(plan.period),
  };
  const facts: AnyFact[] = [{ ...version, source, data: withoutBlanks(data) }];
  // Each of these is a source of its own, so that a newer copy which leaves it out does not erase it.
  if (unitPrices) facts.push({ ...version, source: 'tiers', data: { unitPrices } });
  if (plan.fee !== undefined) {
    const days = plan.free_trial_enabled ? (plan.free_trial_days ?? 0) : 0;
    const fees = { prices: pricesOf(plan), trialDuration: days > 0 ? `P${days}D` : null };
    facts.push({ ...version, source: 'fees', data: fees });
  }
  if (features) {
    const benefits = features.map((feature): AnyFact => ({
      kind: 'benefit',
      id: clerkId(feature.id),
      source: 'plan',
      objectTime: 0,
      data: { type: 'feature', slug: feature.slug, description: feature.name, featureKey: null },
    }));
    const benefitIds = benefits.map((benefit) => benefit.id);
    facts.push(...benefits, { ...version, source: 'features', data: { benefitIds } });
  }
  return facts;
}
