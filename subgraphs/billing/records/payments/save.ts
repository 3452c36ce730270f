import { recordSaver } from '../save.js';
import { payments } from './tables.js';

/** The one way to write a payment, mirrored or native. */
export const savePayment = recordSaver(payments, {
  noun: 'payment',
  notableStatuses: ['SUCCEEDED', 'FAILED', 'CANCELED'],
  refsOf: ({ id, invoiceId, subscriptionId }) => ({
    paymentId: id,
    invoiceId: invoiceId ?? undefined,
    subscriptionId: subscriptionId ?? undefined,
  }),
});
