import type { Module } from '../../../../platform/subgraph/module.js';
import { createCreditNotes } from '../../migrations/421-credit-notes.js';
import {
  CreditNoteEventResolver,
  CreditNoteResolver,
  CustomerCreditNotesResolver,
  InvoiceCreditNotesResolver,
} from './resolvers.js';
import { creditNotes } from './tables.js';

export const creditNotesModule: Module = {
  tables: [creditNotes],
  migrations: [createCreditNotes],
  resolvers: [
    CreditNoteResolver,
    CustomerCreditNotesResolver,
    InvoiceCreditNotesResolver,
    CreditNoteEventResolver,
  ],
};
