import { maySeeFinances } from '../access.js';
import { recordQueries } from '../record-queries.js';
import { refunds } from './tables.js';
import type { Refund } from './types.js';

export const { load: loadRefund, list: listRefunds } = recordQueries(
  refunds,
  maySeeFinances,
  (row): Refund => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);
