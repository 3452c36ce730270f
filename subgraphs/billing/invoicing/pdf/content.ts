import { isPresent } from '../../../../platform/collections.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import { money } from '../../../../platform/money/money.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { Party } from '../../../../providers/facts/billing.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { type LineDetail, netOf } from '../lines.js';
import { periodOf, totalsOf } from '../totals.js';
import { taxViews } from '../views.js';

export interface Row {
  name: string;
  /** Small print under the name. */
  notes?: string[];
  quantity?: string;
  unitPrice?: string;
  tax?: string;
  amount: string;
}

export type Pair = [label: string, value: string];

/** The words and figures of a document, with no layout. */
export interface Printable {
  title: string;
  reference: string;
  /** A warning across the top, such as VOID. */
  stamp: string | null;
  date: Instant;
  facts: Pair[];
  parties: { heading: string; lines: string[] }[];
  memo: string | null;
  currency: string;
  rows: (Row & { details: Row[] })[];
  sums: Pair[];
  total: Pair;
  /** What the total includes. */
  afterTotal: Pair[];
  footer: string | null;
}

const DATES = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  year: 'numeric',
  timeZone: 'UTC',
});
const REGIONS = new Intl.DisplayNames('en', { type: 'region' });

export const formatDate = (at: Instant): string => DATES.format(at);

export function formatPeriod({ from, to }: Period): string {
  return to === null
    ? `From ${formatDate(from)}`
    : from === to
      ? formatDate(from)
      : `${formatDate(from)} – ${formatDate(to)}`;
}

function formatNumber(text: DecimalText): string {
  return text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ',')).replace('-', '−');
}

export function formatAmount(amount: Decimal | DecimalText, currency: string): string {
  return formatNumber(money(amount, currency).amount);
}

function partyLines({ name, email, address, taxId }: Party): string[] {
  const { line1, line2, postalCode, city, state, country } = address ?? {};
  const region = country && /^[A-Z]{2}$/.test(country) ? REGIONS.of(country) : country;
  const town = [postalCode, city].filter(Boolean).join(' ');
  return [name, line1, line2, town, state, region, email, taxId && `Tax ID: ${taxId.value}`]
    .filter(isPresent)
    .filter(Boolean);
}

export function partiesOf({ supplier, billedTo, customerKey }: NativeInvoice): Printable['parties'] {
  const customer = {
    heading: 'Billed to',
    lines: partyLines({ ...billedTo, name: billedTo.name ?? customerKey }),
  };
  return supplier ? [{ heading: 'From', lines: partyLines(supplier) }, customer] : [customer];
}

function rowOf(line: Line, currency: string): Printable['rows'][number] {
  const { name, description, period, quantity, details, taxed } = line;
  const detailRow = (detail: LineDetail): Row => ({
    name: detail.name,
    quantity: detail.quantity === null ? undefined : formatNumber(detail.quantity),
    unitPrice: detail.unitAmount === null ? undefined : formatAmount(detail.unitAmount, currency),
    amount: formatAmount(detail.amount, currency),
  });
  const [first, ...more] = details;
  const only =
    first && more.length === 0 && first.kind === 'CHARGE' && new Decimal(first.quantity ?? 0).eq(quantity)
      ? first
      : null;
  const rate = taxed?.percent == null ? formatAmount(taxed?.amount ?? '0', currency) : `${taxed.percent}%`;
  return {
    name,
    notes: [description, period && formatPeriod(period)].filter(isPresent),
    quantity: formatNumber(quantity),
    unitPrice: only ? detailRow(only).unitPrice : undefined,
    tax: taxed ? `${rate}${taxed.behavior === 'INCLUSIVE' ? ' incl.' : ''}` : undefined,
    amount: formatAmount(netOf(line), currency),
    details: only ? [] : details.map(detailRow),
  };
}

/** Nothing in it depends on payment, so an issued invoice always prints the same unless it is voided. */
export function invoiceContent(invoice: NativeInvoice): Printable {
  const { number, currency, lines, issuedAt, dueAt } = invoice;
  const { subtotal, discount, creditApplied, creditCarried, total } = totalsOf(invoice);
  const period = periodOf(lines);
  const totalText = `${formatAmount(total, currency)} ${currency}`;
  const unlessZero = (label: string, amount: Decimal): Pair[] =>
    amount.isZero() ? [] : [[label, formatAmount(amount, currency)]];
  const taxes = (wanted: string, lead: string): Pair[] =>
    taxViews(lines, currency)
      .filter(({ behavior }) => behavior === wanted)
      .map(({ name, percent, base, amount }) => [
        `${lead}${name}${percent === null ? '' : ` ${percent}%`} on ${formatNumber(base.amount)}`,
        formatNumber(amount.amount),
      ]);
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
    rows: lines.map((line) => rowOf(line, currency)),
    sums: [
      [
        discount.isZero() ? 'Subtotal' : 'Subtotal after discounts',
        formatAmount(subtotal.minus(discount), currency),
      ],
      ...taxes('EXCLUSIVE', ''),
      ...unlessZero('Credit balance applied', creditApplied.negated()),
      ...unlessZero('Credit carried forward', creditCarried),
    ],
    total: ['Total', totalText],
    afterTotal: taxes('INCLUSIVE', 'Includes '),
    footer: invoice.footer,
  };
}
