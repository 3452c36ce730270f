import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type {
  CreditNoteData,
  CreditNoteStatus,
  InvoiceAmounts,
} from '../../../../providers/facts/billing.js';
import { byOrigin } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

export type CreditNoteDetails = InvoiceAmounts &
  Partial<Pick<CreditNoteData, 'providerStatus' | 'reason' | 'memo' | 'issuedAt' | 'voidedAt'>>;

export const creditNotes = defineTable(
  'credit_notes',
  {
    ...recordColumns,
    status: word<CreditNoteStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    number: nullable(key()),
    details: json<CreditNoteDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId']] },
  byOrigin,
);

export type CreditNoteRow = RowOf<typeof creditNotes>;
