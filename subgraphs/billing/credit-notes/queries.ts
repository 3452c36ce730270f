import { maySeeFinances } from '../access.js';
import { recordQueries } from '../record-queries.js';
import { creditNotes } from './tables.js';
import type { CreditNote } from './types.js';

export const { load: loadCreditNote, list: listCreditNotes } = recordQueries(
  creditNotes,
  maySeeFinances,
  (row): CreditNote => ({ ...row.details, ...row, row }),
);
