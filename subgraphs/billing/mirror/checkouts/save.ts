import { recordSaver } from '../../records/save.js';
import { checkouts } from './tables.js';

export const saveCheckout = recordSaver(checkouts, {
  noun: 'checkout',
  notableStatuses: ['COMPLETED', 'FAILED', 'CANCELED', 'EXPIRED'],
  refsOf: (row) => ({ checkoutId: row.id, subscriptionId: row.subscriptionId ?? undefined }),
});
