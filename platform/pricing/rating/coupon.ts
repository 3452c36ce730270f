import { Decimal, type DecimalText, sum, ZERO } from '../../money/decimal.js';
import { apportion, roundToSubunit } from '../../money/money.js';

/** What a coupon takes off each period. Exactly one of the two is set. */
export interface CouponValue {
  percentOff: DecimalText | null;
  amountOff: DecimalText | null;
}

/** What earlier invoices have billed of the period, before the coupon, and what it took off that. */
export interface BilledSoFar {
  amount: Decimal;
  discount: Decimal;
}

const NOTHING_BILLED: BilledSoFar = { amount: ZERO, discount: ZERO };

/** What a coupon takes off a period that comes to `amount`. It is rounded once, and never more than that. */
export function couponDiscount(
  { percentOff, amountOff }: CouponValue,
  amount: Decimal,
  currency: string,
): Decimal {
  const wanted = percentOff === null ? new Decimal(amountOff ?? 0) : amount.times(percentOff).dividedBy(100);
  return Decimal.max(ZERO, Decimal.min(roundToSubunit(wanted, currency), amount));
}

/**
 * What a coupon takes off each of some lines of one period, which come to `amounts` after their cards' own
 * discounts. The shares add up to the discount.
 */
export function couponShares(
  coupon: CouponValue,
  amounts: readonly (Decimal | DecimalText)[],
  currency: string,
  before: BilledSoFar = NOTHING_BILLED,
): Decimal[] {
  const charges = amounts.map((amount) => Decimal.max(ZERO, amount));
  const whole = sum(charges);
  const left = couponDiscount(coupon, whole.plus(before.amount), currency).minus(before.discount);
  const discount = Decimal.min(left, whole);
  return discount.gt(0) ? apportion(discount, charges, currency) : charges.map(() => ZERO);
}
