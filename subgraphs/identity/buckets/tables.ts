import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { describedColumns } from './described.js';

export const buckets = defineTable('api_key_buckets', describedColumns, {
  primary: ['id'],
  unique: [['name']],
});

export type BucketRow = RowOf<typeof buckets>;
