import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { PaymentStatus, RefundData } from '../../../../providers/facts/billing.js';
import { byOrigin } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

type RefundDetails = Pick<RefundData, 'amount'> &
  Partial<Pick<RefundData, 'providerStatus' | 'tax' | 'reason'>>;

export const refunds = defineTable(
  'refunds',
  {
    ...recordColumns,
    status: word<PaymentStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    paymentId: nullable(key()),
    details: json<RefundDetails>(),
  },
  { primary: ['id'], indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId'], ['paymentId']] },
  byOrigin,
);

export type RefundRow = RowOf<typeof refunds>;
