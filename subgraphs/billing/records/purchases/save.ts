import { recordSaver } from '../save.js';
import { purchases } from './tables.js';

export const savePurchase = recordSaver(purchases, {
  created: 'purchase.created',
  updated: 'purchase.updated',
  moved: 'purchase.moved',
  reached: { PAID: 'purchase.paid', REFUNDED: 'purchase.refunded', CHARGED_BACK: 'purchase.charged_back' },
  refsOf: (row) => ({ purchaseId: row.id, invoiceId: row.invoiceId ?? undefined }),
});
