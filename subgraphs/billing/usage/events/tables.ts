import { instant, integer, json, key, nullable } from '../../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../../platform/database/table.js';
import type { JsonObject } from '../../../../platform/json.js';
import { usageLock } from '../../customers/locks.js';

/** `source` and `id` together fit in one MySQL index. */
export const MAX_ATTRIBUTE_LENGTH = 384;

export const usageEvents = defineTable(
  'usage_events',
  {
    /** The order of arrival. */
    position: integer(),
    source: key(MAX_ATTRIBUTE_LENGTH),
    id: key(MAX_ATTRIBUTE_LENGTH),
    type: key(MAX_ATTRIBUTE_LENGTH),
    subject: key(),
    time: instant(),
    receivedAt: instant(),
    consumer: nullable(key()),
    subscription: nullable(key()),
    data: nullable(json<JsonObject>()),
  },
  { primary: ['position'], unique: [['source', 'id']], indexes: [['subject', 'position']] },
  () => usageLock,
);

export type UsageEventRow = RowOf<typeof usageEvents>;

/** Where the log of usage events begins and ends. At most one row. */
export const usageLog = defineTable(
  'usage_ledger',
  {
    id: integer(),
    lastPosition: integer(),
    /** Events from before this instant may have been removed. */
    prunedBefore: nullable(instant()),
  },
  { primary: ['id'] },
  () => usageLock,
);

export type UsageLog = RowOf<typeof usageLog>;
