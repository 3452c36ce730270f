import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { PurchasedItem } from '../../../../providers/facts/purchases.js';
import { mirrorLock } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

export type PurchaseStatus = 'UNPAID' | 'PAID' | 'REFUNDED' | 'CHARGED_BACK';

interface PurchaseDetails {
  items: PurchasedItem[];
  paidAt: Instant | null;
  /** When the last of the money went back, where the provider says. */
  refundedAt: Instant | null;
}

/** Sales with no subscription. Only the mirror writes them. */
export const purchases = defineTable(
  'purchases',
  {
    ...recordColumns,
    status: word<PurchaseStatus>(),
    invoiceId: nullable(key()),
    paymentId: nullable(key()),
    details: json<PurchaseDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['invoiceId'], ['paymentId']] },
  () => mirrorLock,
);

export type PurchaseRow = RowOf<typeof purchases>;
