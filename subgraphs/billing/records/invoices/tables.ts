import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Money } from '../../../../platform/money/money.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type {
  InvoiceAmounts,
  InvoiceExtras,
  InvoiceStatus,
  Party,
} from '../../../../providers/facts/billing.js';
import { byOrigin } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

export interface InvoiceDetails extends InvoiceAmounts {
  providerStatus?: string | null;
  discount?: Money | null;
  creditApplied?: Money | null;
  amountDue?: Money | null;
  refunded?: Money | null;
  billedTo?: Party | null;
  period?: Period | null;
  extras?: Partial<InvoiceExtras>;
  issuedAt?: Instant | null;
  dueAt?: Instant | null;
  paidAt?: Instant | null;
  /** All of an invoice of Tollgraph's own, which only invoicing opens. The other fields are worked out from it. */
  native?: unknown;
}

export const invoices = defineTable(
  'invoices',
  {
    ...recordColumns,
    status: word<InvoiceStatus>(),
    subscriptionId: nullable(key()),
    number: nullable(key()),
    details: json<InvoiceDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId']] },
  byOrigin,
);

export type InvoiceRow = RowOf<typeof invoices>;
