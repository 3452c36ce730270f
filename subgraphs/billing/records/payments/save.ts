import { recordSaver } from '../save.js';
import { payments } from './tables.js';

/** The one way to write a payment, mirrored or native. */
export const savePayment = recordSaver(payments, {
  created: 'payment.created',
  updated: 'payment.updated',
  moved: 'payment.moved',
  reached: { SUCCEEDED: 'payment.succeeded', FAILED: 'payment.failed', CANCELED: 'payment.canceled' },
  refsOf: ({ id, invoiceId, subscriptionId }) => ({
    paymentId: id,
    invoiceId: invoiceId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  }),
});
