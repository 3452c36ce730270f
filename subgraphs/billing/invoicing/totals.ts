import { Decimal, sum, ZERO } from '../../../platform/money/decimal.js';
import type { Period } from '../../../platform/time/instant.js';
import type { Line, NativeInvoice } from './invoice.js';
import { flatDetails, netOf } from './lines.js';

/** `total` = `subtotal` − `discount` + `taxExclusive` − `creditApplied` + `creditCarried`. */
export interface Totals {
  subtotal: Decimal;
  discount: Decimal;
  taxInclusive: Decimal;
  taxExclusive: Decimal;
  creditApplied: Decimal;
  /** What the credits exceed the charges by. */
  creditCarried: Decimal;
  total: Decimal;
}

type Amounts = Pick<NativeInvoice, 'lines' | 'creditApplied'>;

export function lineTotal(line: Line): Decimal {
  return netOf(line).plus(line.taxed?.behavior === 'EXCLUSIVE' ? line.taxed.amount : 0);
}

export function lineDiscount({ details }: Line): Decimal {
  return ZERO.minus(sum(details.filter(({ kind }) => kind === 'DISCOUNT').map(({ amount }) => amount)));
}

/** What the lines come to with tax, before the credit balance. It may be negative. */
export function chargesOf(lines: readonly Line[]): Decimal {
  return sum(lines.map(lineTotal));
}

export function creditToApply(lines: readonly Line[], balance: Decimal): Decimal {
  return Decimal.max(Decimal.min(chargesOf(lines), balance), ZERO);
}

export function totalsOf({ lines, creditApplied }: Amounts): Totals {
  const taxOf = (behavior: string): Decimal =>
    sum(lines.map(({ taxed }) => (taxed?.behavior === behavior ? taxed.amount : ZERO)));
  const charges = chargesOf(lines);
  const discount = sum(lines.map(lineDiscount));
  const creditCarried = charges.isNegative() ? charges.negated() : ZERO;
  return {
    subtotal: sum(lines.map(netOf)).plus(discount),
    discount,
    taxInclusive: taxOf('INCLUSIVE'),
    taxExclusive: taxOf('EXCLUSIVE'),
    creditApplied: new Decimal(creditApplied),
    creditCarried,
    total: charges.minus(creditApplied).plus(creditCarried),
  };
}

/** What is left to pay once credit notes have come off. */
export function amountOwed(invoice: NativeInvoice): Decimal {
  return totalsOf(invoice).total.minus(invoice.forgiven);
}

export function refundedOf({ refunded, refundedByProvider }: NativeInvoice): Decimal {
  return Decimal.max(refunded, refundedByProvider);
}

/** What credit notes took off its charges, and any refund that was made without one. */
export function givenBack(invoice: NativeInvoice): Decimal {
  return refundedOf(invoice).minus(invoice.refunded).plus(invoice.credited);
}

/** The line that moves money from or to the credit balance, so that all lines add up to the total. */
export function balanceLines(invoice: NativeInvoice): Line[] {
  const { creditApplied, creditCarried } = totalsOf(invoice);
  const amount = creditCarried.minus(creditApplied);
  if (amount.isZero()) return [];
  const name = amount.isNegative() ? 'Credit balance applied' : 'Credit carried forward';
  return [
    {
      id: `${invoice.id}:balance`,
      managedBy: 'SYSTEM',
      source: null,
      subscriptionId: null,
      name,
      period: null,
      quantity: '1',
      invoiceAt: invoice.createdAt,
      details: flatDetails(name, amount),
      fixedRate: null,
      taxed: null,
    },
  ];
}

export function allLines(invoice: NativeInvoice): Line[] {
  return [...invoice.lines, ...balanceLines(invoice)];
}

/** From the earliest start of a line's period to the latest end. */
export function periodOf(lines: readonly Line[]): Period | null {
  const periods = lines.flatMap(({ period }) => period ?? []);
  if (periods.length === 0) return null;
  const end = Math.max(...periods.map(({ to }) => to ?? Infinity));
  return { from: Math.min(...periods.map(({ from }) => from)), to: end === Infinity ? null : end };
}
