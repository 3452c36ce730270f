import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../queries.js';
import { creditNotes } from './tables.js';
import type { CreditNote } from './types.js';

export const { load: loadCreditNote, list: listCreditNotes } = recordQueries(
  creditNotes,
  maySeeFinances,
  (row): CreditNote => ({ ...row.details, ...row, row }),
);
