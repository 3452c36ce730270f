import { Decimal, type DecimalText, sum, ZERO } from './decimal.js';

/** An amount in major units, padded to the subunit of its upper-case currency. */
export interface Money {
  amount: DecimalText;
  currency: string;
}

/** ISO 4217's exceptions to two decimals. `Intl` is no substitute: it follows display habits instead. */
const SUBUNIT_DIGITS = new Map(
  Object.entries({
    0: 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF',
    3: 'BHD IQD JOD KWD LYD OMR TND',
    4: 'CLF UYW',
  }).flatMap(([digits, codes]) => codes.split(' ').map((code) => [code, Number(digits)] as const)),
);

export function subunitDigits(currency: string): number {
  return SUBUNIT_DIGITS.get(currency.toUpperCase()) ?? 2;
}

export function roundToSubunit(amount: Decimal, currency: string): Decimal {
  return amount.toDecimalPlaces(subunitDigits(currency));
}

/** Shares an amount out by weights. Running totals are rounded instead of the shares, so the shares add up. */
export function apportion(
  amount: Decimal,
  weights: readonly (Decimal | number)[],
  currency: string,
): Decimal[] {
  const whole = sum(weights.map((weight) => new Decimal(weight)));
  const upTo = (part: Decimal): Decimal => roundToSubunit(amount.times(part).dividedBy(whole), currency);
  let passed = ZERO;
  return weights.map((weight) => {
    const before = upTo(passed);
    passed = passed.plus(weight);
    return upTo(passed).minus(before);
  });
}

/** Pads and never rounds, so a unit price finer than the subunit keeps its digits. */
export function money(amount: Decimal | DecimalText, currency: string): Money {
  const exact = new Decimal(amount);
  const digits = Math.max(exact.decimalPlaces(), subunitDigits(currency));
  return { amount: exact.toFixed(digits), currency: currency.toUpperCase() };
}

/** `digits` is for providers whose minor unit is not the one in ISO 4217. */
export function fromMinorUnits(
  minorUnits: Decimal | DecimalText,
  currency: string,
  digits: number = subunitDigits(currency),
): Money {
  return money(new Decimal(minorUnits).dividedBy(10 ** digits), currency);
}
