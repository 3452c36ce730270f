import type { Decimal, DecimalText } from '../../platform/money/decimal.js';
import { fromMinorUnits, type Money } from '../../platform/money/money.js';
import { stripeDigits } from '../../platform/money/stripe-digits.js';

export function stripeMoney(minorUnits: Decimal | DecimalText, currency: string): Money {
  return fromMinorUnits(minorUnits, currency, stripeDigits(currency));
}

export function optionalMoney(
  minorUnits: Decimal | DecimalText | null | undefined,
  currency: string | null | undefined,
): Money | null {
  return minorUnits != null && currency ? stripeMoney(minorUnits, currency) : null;
}
