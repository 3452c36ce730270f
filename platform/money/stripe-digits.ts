import { subunitDigits } from './money.js';

/** Where Stripe's minor unit is not the one in ISO 4217. */
const EXCEPTIONS = new Map(Object.entries({ ISK: 2, UGX: 2, MGA: 0 }));

/** The decimals of the amounts that Stripe sends and takes in a currency. */
export function stripeDigits(currency: string): number {
  return EXCEPTIONS.get(currency.toUpperCase()) ?? subunitDigits(currency);
}
