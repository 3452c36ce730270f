import { recordSaver } from '../save.js';
import { refunds } from './tables.js';

export const saveRefund = recordSaver(refunds, {
  created: 'refund.created',
  updated: 'refund.updated',
  moved: 'refund.moved',
  reached: { SUCCEEDED: 'refund.succeeded', FAILED: 'refund.failed', CANCELED: 'refund.canceled' },
  refsOf: (row) => ({
    refundId: row.id,
    subscriptionId: row.subscriptionId ?? undefined,
    invoiceId: row.invoiceId ?? undefined,
    paymentId: row.paymentId ?? undefined,
  }),
});
