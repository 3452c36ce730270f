import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { Line } from '../invoice.js';
import { lineTotal } from '../totals.js';

export interface Creditable {
  line: Line;
  /** What earlier credit notes took of it, with tax. */
  credited: Decimal;
}

export interface Share {
  line: Line;
  total: Decimal;
  tax: Decimal;
}

export function leftOf({ line, credited }: Creditable): Decimal {
  return lineTotal(line).minus(credited);
}

/**
 * Spreads an amount over what is left of some lines. Running totals are rounded instead of the parts,
 * so the parts add up to the amount, and a line that is credited in full gives back exactly its tax.
 */
export function spread(amount: Decimal, lines: readonly Creditable[], currency: string): Share[] {
  const portion = (of: Decimal, part: Decimal, whole: Decimal): Decimal =>
    roundToSubunit(of.times(part).dividedBy(whole), currency);
  const whole = sum(lines.map(leftOf));
  let passed = ZERO;
  return lines.flatMap((entry) => {
    const { line, credited } = entry;
    const before = portion(amount, passed, whole);
    passed = passed.plus(leftOf(entry));
    const total = portion(amount, passed, whole).minus(before);
    const taxUpTo = (part: Decimal): Decimal =>
      portion(new Decimal(line.taxed?.amount ?? 0), part, lineTotal(line));
    return total.isZero() ? [] : { line, total, tax: taxUpTo(credited.plus(total)).minus(taxUpTo(credited)) };
  });
}
