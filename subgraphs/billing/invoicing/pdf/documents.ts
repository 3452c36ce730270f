import type { Reader } from '../../../../platform/database/reader.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import { type CreditNoteRow, creditNotes } from '../../records/credit-notes/tables.js';
import type { NativeInvoice } from '../invoice.js';
import { findNative } from '../store.js';
import {
  formatAmount,
  formatDate,
  formatPeriod,
  invoiceContent,
  partiesOf,
  type Printable,
} from './content.js';

/** The invoice or credit note with this id. It checks no access. */
export async function findPrintable(reader: Reader, id: string): Promise<Printable | null> {
  const invoice = await findNative(reader, id);
  if (invoice) return invoiceContent(invoice);
  const note = await reader.findOne(creditNotes, { id, provider: 'NATIVE' });
  const credited = note?.invoiceId ? await findNative(reader, note.invoiceId) : null;
  return note && credited && creditNoteContent(note, credited);
}

function creditNoteContent(
  { number, status, createdAt, details }: CreditNoteRow,
  invoice: NativeInvoice,
): Printable {
  const { currency } = invoice;
  const format = (amount: Decimal | string = '0'): string => formatAmount(amount, currency);
  const isTaxed = !new Decimal(details.tax?.amount ?? 0).isZero();
  return {
    title: 'Credit note',
    reference: String(number),
    stamp: status === 'VOIDED' ? 'VOID' : null,
    date: createdAt,
    facts: [
      ['Number', String(number)],
      ['Date of issue', formatDate(createdAt)],
      ['For invoice', `${String(invoice.number)} of ${formatDate(invoice.issuedAt ?? createdAt)}`],
    ],
    parties: partiesOf(invoice),
    memo: details.memo ?? null,
    currency,
    rows: details.lines.map(({ name, period, total, tax }) => ({
      name: name ?? '',
      notes: period ? [formatPeriod(period)] : [],
      tax: isTaxed ? format(tax?.amount) : undefined,
      amount: format(new Decimal(total.amount).minus(tax?.amount ?? 0)),
      details: [],
    })),
    sums: isTaxed
      ? [
          ['Subtotal', format(details.subtotal?.amount)],
          ['Tax', format(details.tax?.amount)],
        ]
      : [],
    total: ['Credited', `${format(details.total.amount)} ${currency}`],
    afterTotal: [],
    footer: invoice.footer,
  };
}
