import { recordSaver } from '../save.js';
import { creditNotes } from './tables.js';

/** The one way to write a credit note, mirrored or native. */
export const saveCreditNote = recordSaver(creditNotes, {
  created: 'credit_note.created',
  updated: 'credit_note.updated',
  moved: 'credit_note.moved',
  reached: { ISSUED: 'credit_note.issued', VOIDED: 'credit_note.voided' },
  refsOf: ({ id, invoiceId, subscriptionId }) => ({
    creditNoteId: id,
    invoiceId: invoiceId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  }),
});
