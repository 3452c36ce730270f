import { Decimal as Base } from 'decimal.js';

/** The most digits accepted on each side of the point. */
const MAX_DIGITS = 40;

/** Precise enough that sums and products of accepted values are exact. Ties round away from zero. */
export const Decimal = Base.clone({
  precision: 200,
  rounding: Base.ROUND_HALF_UP,
  toExpNeg: -9e15,
  toExpPos: 9e15,
});
export type Decimal = Base;

/** A decimal as it is stored and sent: plain digits, never an exponent. */
export type DecimalText = string;

export const ZERO: Decimal = new Decimal(0);

const DECIMAL_SYNTAX = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d{1,3})?$/;

export const DECIMAL_RULE = `a decimal number with at most ${MAX_DIGITS} digits on each side of the point`;

/** Reads a decimal from outside. Gives null for anything else, and for sizes that would stall arithmetic. */
export function parseDecimal(value: unknown): Decimal | null {
  if (typeof value !== 'string' && typeof value !== 'number') return null;
  const text = String(value);
  if (text.length > 3 * MAX_DIGITS || !DECIMAL_SYNTAX.test(text)) return null;
  const decimal = new Decimal(text);
  return decimal.e < MAX_DIGITS && decimal.decimalPlaces() <= MAX_DIGITS ? decimal : null;
}

export function sum(values: Iterable<Decimal | DecimalText>): Decimal {
  let total = ZERO;
  for (const value of values) total = total.plus(value);
  return total;
}
