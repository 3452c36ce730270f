import { instant, json, key, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import { byCustomer } from '../../customers/locks.js';
import type { Line } from '../invoice.js';

/** One-off lines that are on no invoice yet. Any invoice from `invoiceAt` on takes one; at `collectAt` it gets its own. */
export const pendingLines = defineTable(
  'pending_lines',
  {
    id: key(),
    customerKey: key(),
    currency: word(),
    invoiceAt: instant(),
    collectAt: instant(),
    line: json<Line>(),
  },
  { primary: ['id'], indexes: [['customerKey', 'id']] },
  byCustomer,
);

export type PendingRow = RowOf<typeof pendingLines>;

export const PENDING_TIMER = { kind: 'pending-lines' };
