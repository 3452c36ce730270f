import { z } from 'zod';
import { mirroredId } from '../../platform/ids.js';
import { fromMinorUnits, type Money } from '../../platform/money/money.js';
import type { Duration } from '../../platform/time/duration.js';
import type { Period } from '../../platform/time/instant.js';
import type { FactOf } from '../facts/index.js';
import { count, currency, exactNumber, flag, id, optionalId, text, withoutBlanks } from '../reading.js';
import { time } from './reading.js';

// Payers and plans have no events of their own. They arrive inside subscriptions, items and payments.

export function clerkId(externalId: string): string {
  return mirroredId('CLERK', externalId);
}

export const amountSchema = z
  .object({ amount: exactNumber, currency })
  .transform((value) => fromMinorUnits(value.amount, value.currency));

export const periodFields = { period_start: time, period_end: time };

export function periodOf({
  period_start,
  period_end,
}: z.infer<z.ZodObject<typeof periodFields>>): Period | null {
  return period_start == null ? null : { from: period_start, to: period_end ?? null };
}

const CADENCES = new Map([
  ['month', 'P1M'],
  ['annual', 'P1Y'],
  ['year', 'P1Y'],
]);

export function cadenceOf(unit: string | null | undefined): Duration | undefined {
  return CADENCES.get(unit ?? '');
}

export const payerSchema = z.object({
  id: optionalId,
  user_id: optionalId,
  organization_id: optionalId,
  organization_name: text,
  first_name: text,
  last_name: text,
  email: text,
});

export type Payer = z.infer<typeof payerSchema>;

/** A payer with no id of its own is still known by whom it stands for. */
export function accountIdOf(payer: Payer | null | undefined, payerId?: string | null): string | undefined {
  const externalId = payer?.id ?? payerId ?? payer?.organization_id ?? payer?.user_id;
  return externalId ? clerkId(externalId) : undefined;
}

/** Dated by the envelope alone: a payer's own time does not move when its user is renamed. */
export function accountFacts(
  payer: Payer | null | undefined,
  source: string,
  payerId?: string | null,
): FactOf<'account'>[] {
  const accountId = accountIdOf(payer, payerId);
  if (!payer || !accountId) return [];
  const name = payer.organization_id
    ? payer.organization_name
    : [payer.first_name, payer.last_name].filter(Boolean).join(' ');
  const data = withoutBlanks({
    customerKey: payer.organization_id ?? payer.user_id,
    name,
    email: payer.email,
  });
  return [{ kind: 'account', id: accountId, source, objectTime: 0, data }];
}

const tierSchema = z.object({
  starts_at_block: z.int32(),
  ends_after_block: count,
  amount_per_block: exactNumber,
  currency,
});

const blankOrCurrency = z.preprocess((value) => value || null, currency.nullable());

export const planSchema = z.object({
  id,
  slug: optionalId,
  name: text,
  description: text,
  is_recurring: flag,
  amount: exactNumber.nullish(),
  /** What the API has in place of `amount` and `currency`. */
  fee: z.object({ amount: exactNumber, currency: blankOrCurrency }).nullish(),
  annual_monthly_amount: exactNumber.nullish(),
  currency: blankOrCurrency,
  period: text,
  unit_prices: z
    .array(z.object({ name: z.string(), block_size: count, tiers: z.array(tierSchema) }))
    .nullish(),
});

export type Plan = z.infer<typeof planSchema>;

export function basePriceOf(plan: Plan): Money | undefined {
  const fee = plan.fee ?? plan;
  return fee.amount != null && fee.currency ? fromMinorUnits(fee.amount, fee.currency) : undefined;
}

export function planFacts(plan: Plan | null | undefined, source: string): FactOf<'plan'>[] {
  if (!plan) return [];
  const version = { kind: 'plan', id: clerkId(plan.id), objectTime: 0 } as const;
  const { slug, name, description } = plan;
  const data = {
    slug,
    name,
    description,
    isRecurring: plan.is_recurring,
    basePrice: basePriceOf(plan),
    billingCadence: cadenceOf(plan.period),
  };
  const unitPrices = plan.unit_prices?.map((price) => ({
    unit: price.name,
    blockSize: price.block_size ?? 1,
    tiers: price.tiers.map((tier) => ({
      firstBlock: tier.starts_at_block,
      lastBlock: tier.ends_after_block ?? null,
      pricePerBlock: fromMinorUnits(tier.amount_per_block, tier.currency),
    })),
  }));
  // The tiers are a source of their own, so that a newer copy which leaves them out does not erase them.
  return [
    { ...version, source, data: withoutBlanks(data) },
    ...(unitPrices ? [{ ...version, source: 'tiers', data: { unitPrices } }] : []),
  ];
}
