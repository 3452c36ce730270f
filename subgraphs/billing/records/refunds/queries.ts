import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../queries.js';
import { refunds } from './tables.js';
import type { Refund } from './types.js';

export const { load: loadRefund, list: listRefunds } = recordQueries(
  refunds,
  maySeeFinances,
  (row): Refund => ({ ...row.details, ...row, createdAt: row.createdAt || null, row }),
);
