import { isPresent } from '../../../../platform/collections.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { type LineDetail, netOf } from '../lines.js';
import { taxNotesOf } from '../tax.js';
import { chargesOf, periodOf, totalsOf } from '../totals.js';
import {
  formatAmount,
  formatDate,
  formatNumber,
  formatPeriod,
  type Pair,
  partiesOf,
  type Printable,
  referenceTo,
  type Row,
} from './content.js';
import { baseOf, netDetailsOf, rateText, taxSums, taxSumsWithTotal, totalTax } from './tax.js';

function printsNet(invoice: NativeInvoice): boolean {
  return invoice.printsNet ?? invoice.number === null;
}

function rowOf(invoice: NativeInvoice, line: Line, fee?: NativeInvoice): Printable['rows'][number] {
  const { currency } = invoice;
  const { name, description, period, quantity, taxed } = line;
  const isNet = printsNet(invoice);
  const details = isNet ? netDetailsOf(line, currency) : line.details;
  const detailRow = (detail: LineDetail): Row => ({
    name: detail.name,
    quantity: detail.quantity === null ? undefined : formatNumber(detail.quantity),
    unitPrice: detail.unitAmount === null ? undefined : formatAmount(detail.unitAmount, currency),
    amount: formatAmount(detail.amount, currency),
  });
  const [first, ...more] = details;
  const only = first && more.length === 0 && first.kind === 'CHARGE' ? first : null;
  const unitPrice = only && unitPriceOf(only, quantity, isNet);
  const rate = rateText(line, currency);
  return {
    name,
    notes: [
      description,
      period && formatPeriod(period),
      fee?.number ? `Amends invoice ${referenceTo(fee)}` : null,
    ].filter(isPresent),
    quantity: formatNumber(quantity),
    unitPrice: unitPrice ? formatAmount(unitPrice, currency) : undefined,
    tax: rate && !isNet && taxed?.behavior === 'INCLUSIVE' ? `${rate} incl.` : rate,
    amount: formatAmount(isNet ? baseOf(line) : netOf(line), currency),
    details: unitPrice ? [] : details.map(detailRow),
  };
}

/** The price of one unit of a line that has a single charge. Part of a fee has none of its own. */
function unitPriceOf(only: LineDetail, quantity: string, mayDerive: boolean): string | null {
  if (new Decimal(only.quantity ?? 0).eq(quantity)) return only.unitAmount;
  if (!mayDerive || only.quantity !== null || new Decimal(quantity).isZero()) return null;
  return new Decimal(only.amount).dividedBy(quantity).toDecimalPlaces(6).toFixed();
}

function sumsOf(invoice: NativeInvoice): Pick<Printable, 'sums' | 'afterTotal'> {
  const { currency, lines } = invoice;
  const { discount, creditApplied, creditCarried } = totalsOf(invoice);
  const pair = (label: string, amount: Decimal): Pair => [label, formatAmount(amount, currency)];
  const subtotal = discount.isZero() ? 'Subtotal' : 'Subtotal after discounts';
  const credit = creditCarried.minus(creditApplied);
  const credits = credit.isZero()
    ? []
    : [
        pair('Total before credit', chargesOf(lines)),
        pair(credit.isNegative() ? 'Credit balance applied' : 'Credit carried forward', credit),
      ];
  if (printsNet(invoice)) {
    const taxes = taxSumsWithTotal(lines, currency);
    const label = taxes.length > 0 ? `${subtotal}, without tax` : subtotal;
    return { sums: [pair(label, sum(lines.map(baseOf))), ...taxes, ...credits], afterTotal: [] };
  }

  const taxes = (behavior: string): Pair[] =>
    taxSums(
      lines.filter(({ taxed }) => taxed?.behavior === behavior),
      currency,
    );
  const [added, included] = [taxes('EXCLUSIVE'), taxes('INCLUSIVE')];
  return {
    sums: [pair(subtotal, sum(lines.map(netOf))), ...added, ...credits],
    afterTotal: [
      ...included.map(([label, amount]): Pair => [`Includes ${label}`, amount]),
      ...(added.length + included.length > 1 ? [pair('Total tax', totalTax(lines))] : []),
    ],
  };
}

/**
 * Nothing in it depends on payment, so an issued invoice always prints the same unless it is voided.
 * `fees` are the invoices that its credits amend, by id.
 */
export function invoiceContent(invoice: NativeInvoice, fees: ReadonlyMap<string, NativeInvoice>): Printable {
  const { number, currency, lines, issuedAt, dueAt } = invoice;
  const period = periodOf(lines);
  const totalText = `${formatAmount(totalsOf(invoice).total, currency)} ${currency}`;
  const facts: [string, string | null][] = [
    ['Invoice number', number],
    ['Date of issue', issuedAt === null ? null : formatDate(issuedAt)],
    ['Date due', dueAt === null ? null : formatDate(dueAt)],
    ['Service period', period && formatPeriod(period)],
    ['Total', totalText],
  ];
  return {
    title: 'Invoice',
    reference: number ?? 'Draft',
    stamp: invoice.state === 'VOIDED' ? 'VOID' : number === null ? 'DRAFT' : null,
    date: issuedAt ?? invoice.createdAt,
    facts: facts.filter((fact): fact is Pair => fact[1] !== null),
    parties: partiesOf(invoice),
    memo: invoice.description,
    currency,
    rows: lines.map((line) => rowOf(invoice, line, line.credits && fees.get(line.credits.invoiceId))),
    ...sumsOf(invoice),
    total: ['Total', totalText],
    statements: taxNotesOf(lines),
    footer: invoice.footer,
  };
}
