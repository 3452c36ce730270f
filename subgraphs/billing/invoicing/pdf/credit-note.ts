import { Decimal, sum } from '../../../../platform/money/decimal.js';
import type { CreditNoteRow } from '../../records/credit-notes/tables.js';
import { creditedLines } from '../credit-notes/lines.js';
import { readNoteLineId } from '../credit/account.js';
import type { NativeInvoice } from '../invoice.js';
import { taxNotesOf } from '../tax.js';
import {
  formatAmount,
  formatDate,
  formatPeriod,
  type Pair,
  partiesOf,
  type Printable,
  referenceTo,
} from './content.js';
import { baseOf, rateText, taxSumsWithTotal } from './tax.js';

const SETTLES_UNUSED =
  'Credit for unused time was given, with its tax, on an earlier invoice. This note settles that credit, and changes no tax for it.';

export function creditNoteContent(note: CreditNoteRow, invoice: NativeInvoice): Printable {
  const { number, status, createdAt, details } = note;
  const { currency } = invoice;
  const format = (amount: Decimal | string): string => formatAmount(amount, currency);
  const lines = creditedLines(note, invoice);
  const taxes = taxSumsWithTotal(lines, currency);
  const settled = details.lines.filter(({ id }) => readNoteLineId(id).settlesUnused);
  const unused: Pair[] =
    settled.length > 0
      ? [['Credit for unused time', format(sum(settled.map(({ total }) => total.amount)))]]
      : [];
  return {
    title: 'Credit note',
    reference: String(number),
    stamp: status === 'VOIDED' ? 'VOID' : null,
    date: createdAt,
    facts: [
      ['Number', String(number)],
      ['Date of issue', formatDate(createdAt)],
      ['For invoice', referenceTo(invoice)],
    ],
    parties: partiesOf(invoice),
    memo: details.memo ?? null,
    currency,
    rows: details.lines.map(({ id, name, period, total, tax }) => {
      const { lineId, settlesUnused } = readNoteLineId(id);
      const line = settlesUnused ? undefined : lines.find((charge) => charge.id === lineId);
      return {
        name: name ?? '',
        notes: period ? [formatPeriod(period)] : [],
        tax: line && rateText(line, currency),
        amount: format(new Decimal(total.amount).minus(tax?.amount ?? 0)),
        details: [],
      };
    }),
    sums:
      taxes.length > 0
        ? [['Subtotal, without tax', format(sum(lines.map(baseOf)))], ...taxes, ...unused]
        : [],
    total: ['Credited', `${format(details.total.amount)} ${currency}`],
    afterTotal: [],
    statements: [...taxNotesOf(lines), ...(settled.length > 0 ? [SETTLES_UNUSED] : [])],
    footer: invoice.footer,
  };
}
