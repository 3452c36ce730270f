import { instant, json, key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { JsonObject } from '../../../platform/json.js';
import { sha256 } from '../../../platform/text.js';
import { describedColumns, type Tags } from '../buckets/described.js';

export const consumers = defineTable(
  'consumers',
  {
    ...describedColumns,
    bucketId: word(),
    customerKey: nullable(key()),
    metadata: json<JsonObject>(),
    /** The `tagWords` of its tags. */
    tagIndex: text(),
  },
  {
    primary: ['id'],
    unique: [['name', 'bucketId']],
    indexes: [
      ['bucketId', 'id'],
      ['customerKey', 'id'],
    ],
  },
);

export type ConsumerRow = RowOf<typeof consumers>;

/** One word for each tag, which both databases can match exactly with no JSON functions. */
export function tagWords(tags: Tags): string[] {
  return Object.entries(tags).map((tag) => sha256(JSON.stringify(tag)).slice(0, 24));
}

/** Each row has a `userId` or a lower-case `email`. */
export const managers = defineTable(
  'consumer_managers',
  { id: word(), consumerId: word(), userId: nullable(key()), email: nullable(key()), createdAt: instant() },
  { primary: ['id'], indexes: [['consumerId', 'id'], ['userId'], ['email']] },
);

export type ManagerRow = RowOf<typeof managers>;
