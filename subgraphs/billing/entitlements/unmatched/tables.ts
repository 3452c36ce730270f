import { json, key, word } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { Origin } from '../../../../platform/ids.js';
import { customerLocks } from '../../customers/locks.js';

/** The mirrored subscriptions that are paid for and give no catalog plan. Their customers' locks guard them. */
export const unmatchedSubscriptions = defineTable(
  'unmatched_subscriptions',
  { id: key(), provider: word<Origin>(), externalIds: json<string[]>() },
  { primary: ['id'], indexes: [['provider', 'id']] },
  () => customerLocks,
);

export type UnmatchedRow = RowOf<typeof unmatchedSubscriptions>;
