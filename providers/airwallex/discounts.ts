import { z } from 'zod';
import { money } from '../../platform/money/money.js';
import type { DiscountData } from '../facts/billing.js';
import { count, currency, exactNumber, id, optionalId, text, textOrNull } from '../reading.js';
import { airwallexId } from './reading.js';

const DURATIONS = new Map(Object.entries({ ONCE: 'once', CUSTOM: 'repeating', INDEFINITELY: 'forever' }));
const MONTHS = new Map(Object.entries({ MONTH: 1, YEAR: 12 }));

const discountSchema = z
  .object({
    id,
    source_id: optionalId,
    name: textOrNull,
    percentage_off: exactNumber.nullish(),
    amount_off: exactNumber.nullish(),
    currency: currency.nullish(),
    duration_type: text,
    duration: z.object({ period: count, period_unit: text }).nullish(),
  })
  .transform(({ amount_off, currency, duration, ...discount }): DiscountData => ({
    id: airwallexId(discount.source_id ?? discount.id),
    name: discount.name,
    code: null,
    percentage: discount.percentage_off ?? null,
    amount: amount_off != null && currency ? money(amount_off, currency) : null,
    duration: DURATIONS.get(discount.duration_type ?? '') ?? null,
    durationInMonths: (duration?.period ?? 0) * (MONTHS.get(duration?.period_unit ?? '') ?? 0) || null,
  }));

export const discountsSchema = z
  .array(discountSchema)
  .nullish()
  .transform((discounts) => discounts ?? []);
