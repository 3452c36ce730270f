import { Decimal, type DecimalText } from '../../../../../platform/money/decimal.js';
import { fromMinorUnits } from '../../../../../platform/money/money.js';
import { stripeDigits } from '../../../../../platform/money/stripe-digits.js';
import { AppRefusal } from '../app.js';

export function toStripeAmount(amount: Decimal | DecimalText, currency: string): number {
  const minor = new Decimal(amount).times(10 ** stripeDigits(currency));
  if (!minor.isInteger() || minor.abs().gt(Number.MAX_SAFE_INTEGER))
    throw new AppRefusal(`Stripe can't carry the amount ${amount.toString()} ${currency}.`);
  return minor.toNumber();
}

export function fromStripeAmount(amount: number, currency: string): DecimalText {
  return fromMinorUnits(String(amount), currency, stripeDigits(currency)).amount;
}
