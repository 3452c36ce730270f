import { recordSaver } from '../save.js';
import { invoices } from './tables.js';

/** The one way to write an invoice, mirrored or native. */
export const saveInvoice = recordSaver(invoices, {
  noun: 'invoice',
  notableStatuses: ['ISSUED', 'OVERDUE', 'PAID', 'UNCOLLECTIBLE', 'VOIDED'],
  refsOf: ({ id, subscriptionId }) => ({ invoiceId: id, subscriptionId: subscriptionId ?? undefined }),
});
