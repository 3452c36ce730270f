import { recordSaver } from '../save.js';
import { refunds } from './tables.js';

export const saveRefund = recordSaver(refunds, {
  noun: 'refund',
  notableStatuses: ['SUCCEEDED', 'FAILED', 'CANCELED'],
  refsOf: (row) => ({
    refundId: row.id,
    subscriptionId: row.subscriptionId ?? undefined,
    invoiceId: row.invoiceId ?? undefined,
    paymentId: row.paymentId ?? undefined,
  }),
});
