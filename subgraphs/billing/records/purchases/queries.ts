import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../queries.js';
import { type PurchaseRow, purchases } from './tables.js';
import type { Purchase } from './types.js';

export const { load: loadPurchase, list: listPurchases } = recordQueries(purchases, maySeeFinances, viewOf);

function viewOf(row: PurchaseRow): Purchase {
  const { id, provider, status, details } = row;
  const items = details.items.map(({ planRefs, quantity }) => ({
    row,
    provider,
    planRefs,
    quantity: quantity ?? '1',
  }));
  return { id, provider, status, items, paidAt: details.paidAt, createdAt: row.createdAt || null, row };
}
