import { Decimal } from '../../../../platform/money/decimal.js';
import type { CreditNoteRow } from '../../records/credit-notes/tables.js';
import { readNoteLineId } from '../credit/account.js';
import type { Line, NativeInvoice } from '../invoice.js';
import { flatDetails } from '../lines.js';

/** The charges that a credit note gives back, each at the size of its share and with the tax of the invoice. */
export function creditedLines({ details }: CreditNoteRow, invoice: NativeInvoice): Line[] {
  return details.lines.flatMap(({ id, total, tax }) => {
    const { lineId, settlesUnused } = readNoteLineId(id);
    const line = invoice.lines.find((charge) => charge.id === lineId);
    if (!line || settlesUnused) return [];
    const taxed = line.taxed && { ...line.taxed, amount: tax?.amount ?? '0' };
    const amount = new Decimal(total.amount).minus(taxed?.behavior === 'EXCLUSIVE' ? taxed.amount : 0);
    return { ...line, taxed, details: flatDetails(line.name, amount) };
  });
}
