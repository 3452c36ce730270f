import { isPresent, unique } from '../../../../platform/collections.js';
import type { Decimal, DecimalText } from '../../../../platform/money/decimal.js';
import { money } from '../../../../platform/money/money.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { Party } from '../../../../providers/facts/billing.js';
import type { NativeInvoice } from '../invoice.js';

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
  /** What the law wants said, such as why there is no tax. */
  statements: string[];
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

/** A period excludes its end, and a reader expects its last day. */
export function formatPeriod({ from, to }: Period): string {
  if (to === null) return `From ${formatDate(from)}`;
  return unique([from, Math.max(from, to - 1)].map(formatDate)).join(' – ');
}

export function formatNumber(text: DecimalText): string {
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

export function referenceTo({ number, issuedAt, createdAt }: NativeInvoice): string {
  return `${String(number)} of ${formatDate(issuedAt ?? createdAt)}`;
}
