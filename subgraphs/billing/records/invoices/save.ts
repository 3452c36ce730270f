import { recordSaver } from '../save.js';
import { invoices } from './tables.js';

/** The one way to write an invoice, mirrored or native. */
export const saveInvoice = recordSaver(invoices, {
  created: 'invoice.created',
  updated: 'invoice.updated',
  moved: 'invoice.moved',
  reached: {
    ISSUED: 'invoice.issued',
    OVERDUE: 'invoice.overdue',
    PAID: 'invoice.paid',
    UNCOLLECTIBLE: 'invoice.uncollectible',
    VOIDED: 'invoice.voided',
  },
  refsOf: ({ id, subscriptionId }) => ({ invoiceId: id, subscriptionId: subscriptionId ?? undefined }),
});
