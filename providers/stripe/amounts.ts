import type { Decimal, DecimalText } from '../../platform/money/decimal.js';
import { fromMinorUnits, type Money, subunitDigits } from '../../platform/money/money.js';

/** Where Stripe's minor unit is not the one in ISO 4217. */
const DIGITS = new Map(Object.entries({ ISK: 2, UGX: 2, MGA: 0 }));

export function stripeMoney(minorUnits: Decimal | DecimalText, currency: string): Money {
  return fromMinorUnits(minorUnits, currency, DIGITS.get(currency.toUpperCase()) ?? subunitDigits(currency));
}

export function optionalMoney(
  minorUnits: Decimal | DecimalText | null | undefined,
  currency: string | null | undefined,
): Money | null {
  return minorUnits != null && currency ? stripeMoney(minorUnits, currency) : null;
}
