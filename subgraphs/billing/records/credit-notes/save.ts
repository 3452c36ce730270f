import { recordSaver } from '../save.js';
import { creditNotes } from './tables.js';

/** The one way to write a credit note, mirrored or native. */
export const saveCreditNote = recordSaver(creditNotes, {
  noun: 'credit_note',
  notableStatuses: ['ISSUED', 'VOIDED'],
  refsOf: ({ id, invoiceId, subscriptionId }) => ({
    creditNoteId: id,
    invoiceId: invoiceId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  }),
});
