import type { Reader } from '../../../../platform/database/reader.js';
import { creditNotes } from '../../records/credit-notes/tables.js';
import { feesOf } from '../credit/fee-credits.js';
import { findNative } from '../store.js';
import type { Printable } from './content.js';
import { creditNoteContent } from './credit-note.js';
import { invoiceContent } from './invoice.js';

/** The invoice or credit note with this id. It checks no access. */
export async function findPrintable(reader: Reader, id: string): Promise<Printable | null> {
  const invoice = await findNative(reader, id);
  if (invoice) return invoiceContent(invoice, await feesOf(reader, invoice.lines));
  const note = await reader.findOne(creditNotes, { id, provider: 'NATIVE' });
  const credited = note?.invoiceId ? await findNative(reader, note.invoiceId) : null;
  return note && credited && creditNoteContent(note, credited);
}
