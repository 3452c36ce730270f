import { json, key, nullable, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { PaymentData, PaymentStatus } from '../../../../providers/facts/billing.js';
import type { DisputeData } from '../../../../providers/facts/disputes.js';
import { byOrigin } from '../../customers/locks.js';
import { RECORD_INDEXES, recordColumns } from '../columns.js';

export type PaymentDetails = Partial<PaymentData> & Pick<PaymentData, 'amount'> & { dispute?: DisputeData };

export const payments = defineTable(
  'payments',
  {
    ...recordColumns,
    status: word<PaymentStatus>(),
    subscriptionId: nullable(key()),
    invoiceId: nullable(key()),
    subscriptionItemId: nullable(key()),
    details: json<PaymentDetails>(),
  },
  {
    primary: ['id'],
    indexes: [...RECORD_INDEXES, ['subscriptionId'], ['invoiceId'], ['subscriptionItemId']],
  },
  byOrigin,
);

export type PaymentRow = RowOf<typeof payments>;
