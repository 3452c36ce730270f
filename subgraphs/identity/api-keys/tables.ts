import { nullable, text, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { credentialColumns } from '../credentials/lifecycle.js';

export const apiKeys = defineTable(
  'api_keys',
  { ...credentialColumns, consumerId: word(), description: nullable(text()) },
  { primary: ['id'], unique: [['secretHash']], indexes: [['consumerId', 'id']] },
);

export type ApiKeyRow = RowOf<typeof apiKeys>;
