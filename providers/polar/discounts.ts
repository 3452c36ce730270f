import { z } from 'zod';
import { Decimal } from '../../platform/money/decimal.js';
import type { DiscountData } from '../facts/billing.js';
import { count, currency, exactNumber, id, optionalId, textOrNull } from '../reading.js';
import { type Envelope, minorUnits, optionalMoney } from './reading.js';

export const discounted = z.object({
  discount_id: optionalId,
  discount: z
    .object({
      id,
      name: textOrNull,
      code: textOrNull,
      duration: textOrNull,
      duration_in_months: count,
      basis_points: count,
      amount: minorUnits,
      currency: currency.nullish(),
      amounts: z.record(z.string(), exactNumber).nullish(),
    })
    .nullish(),
});

/** Undefined for a copy that names a discount without saying what it is. */
export function discountsOf(
  { discount, discount_id, currency: billedIn }: z.infer<typeof discounted> & { currency?: string | null },
  envelope: Envelope,
): DiscountData[] | undefined {
  if (!discount) return discount_id === null || discount === null ? [] : undefined;
  const { name, code, duration, basis_points } = discount;
  const wanted = (billedIn ?? discount.currency)?.toLowerCase();
  const amount =
    discount.amounts?.[wanted ?? ''] ??
    (discount.currency?.toLowerCase() === wanted ? discount.amount : null);
  return [
    {
      id: envelope.idOf(discount.id),
      name,
      code,
      duration,
      durationInMonths: discount.duration_in_months ?? null,
      percentage: basis_points == null ? null : new Decimal(basis_points).dividedBy(100).toFixed(),
      amount: optionalMoney(amount, wanted, envelope),
    },
  ];
}
