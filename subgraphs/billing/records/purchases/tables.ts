import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { PurchasedItem } from '../../../../providers/facts/purchases.js';
import { byOrigin } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

export type PurchaseStatus = 'UNPAID' | 'PAID' | 'REFUNDED' | 'CHARGED_BACK';

interface PurchaseDetails {
  items: PurchasedItem[];
  /** The version of the pack, where Tollgraph itself sold one. */
  packId?: string;
  paidAt: Instant | null;
  /** When the last of the money went back, by a refund or a lost dispute. */
  refundedAt: Instant | null;
}

/** Sales with no subscription. */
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
  byOrigin,
);

export type PurchaseRow = RowOf<typeof purchases>;
