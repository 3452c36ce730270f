import { groupBy } from '../../../../platform/collections.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit, subunitDigits } from '../../../../platform/money/money.js';
import type { ExemptionReason, Line } from '../invoice.js';
import { type LineDetail, netOf } from '../lines.js';
import { exemptionOf, rateCharged } from '../tax.js';
import { formatAmount, type Pair } from './content.js';

const UNTAXED: Record<ExemptionReason, string> = {
  REVERSE_CHARGE: 'Reverse charge',
  EXEMPT: 'Exempt',
  OUTSIDE_EU: 'Outside the EU',
  NO_RATE: 'No tax',
};

export function baseOf(line: Line): Decimal {
  return netOf(line).minus(line.taxed?.behavior === 'INCLUSIVE' ? line.taxed.amount : 0);
}

/** A line's details without the tax that its price holds. They add up to its base. */
export function netDetailsOf(line: Line, currency: string): LineDetail[] {
  const included = line.taxed ? rateCharged(line) : line.exemption?.included;
  if (included?.behavior !== 'INCLUSIVE') return line.details;
  const net = (amount: Decimal | string): Decimal =>
    new Decimal(amount).times(100).dividedBy(new Decimal(included.percent ?? 0).plus(100));
  // Fine enough that the quantity times the price gives the amount.
  const unitPrice = (gross: string, quantity: string | null): string => {
    const count = new Decimal(quantity ?? 1).abs();
    const finerBy = count.gt(1) ? count.e + 1 : 0;
    const decimals = Math.max(subunitDigits(currency) + finerBy, new Decimal(gross).decimalPlaces());
    return net(gross).toDecimalPlaces(decimals).toFixed();
  };
  const details = line.details.filter(({ addedFor }) => addedFor !== 'TAX');
  let [gross, printed] = [ZERO, ZERO];
  return details.map((detail) => {
    // Once the tax is out of a line, a cut is made of what is left.
    gross = gross.plus(detail.addedFor && !line.taxed ? 0 : detail.amount);
    const upToHere = detail === details.at(-1) ? baseOf(line) : roundToSubunit(net(gross), currency);
    const amount = upToHere.minus(printed).toFixed();
    printed = upToHere;
    return {
      ...detail,
      amount,
      unitAmount: detail.unitAmount && unitPrice(detail.unitAmount, detail.quantity),
    };
  });
}

/** For the tax column. A tax service may have given only an amount. */
export function rateText({ taxed }: Line, currency: string): string | undefined {
  if (!taxed) return undefined;
  return taxed.percent === null ? formatAmount(taxed.amount, currency) : `${taxed.percent}%`;
}

export function totalTax(lines: readonly Line[]): Decimal {
  return sum(lines.map(({ taxed }) => taxed?.amount ?? ZERO));
}

/** The base and the tax at each rate, and the base of what has no tax. */
export function taxSums(lines: readonly Line[], currency: string): Pair[] {
  const labelOf = (line: Line): string | null => {
    const { taxed } = line;
    if (taxed) return taxed.percent === null ? taxed.name : `${taxed.name} ${taxed.percent}%`;
    const reason = exemptionOf(line)?.reason;
    return reason ? UNTAXED[reason] : null;
  };
  return [...groupBy(lines, labelOf)].flatMap(([label, own]): Pair[] => {
    const base = formatAmount(sum(own.map(baseOf)), currency);
    const isPlain = label === UNTAXED.NO_RATE && own.length === lines.length;
    return label === null || isPlain ? [] : [[`${label} on ${base}`, formatAmount(totalTax(own), currency)]];
  });
}

/** The same, with their sum where there are several. */
export function taxSumsWithTotal(lines: readonly Line[], currency: string): Pair[] {
  const sums = taxSums(lines, currency);
  return sums.length > 1 ? [...sums, ['Total tax', formatAmount(totalTax(lines), currency)]] : sums;
}
