import { maySeeFinances } from '../../customers/access.js';
import { recordQueries } from '../queries.js';
import { payments } from './tables.js';
import type { Payment } from './types.js';

export const { load: loadPayment, list: listPayments } = recordQueries(
  payments,
  maySeeFinances,
  (row): Payment => ({ ...row.details, id: row.id, provider: row.provider, status: row.status, row }),
);
