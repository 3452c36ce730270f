import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../../records/queries.js';
import { checkouts } from './tables.js';
import type { Checkout } from './types.js';

export const { load: loadCheckout, list: listCheckouts } = recordQueries(
  checkouts,
  maySeeFinances,
  (row): Checkout => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);
