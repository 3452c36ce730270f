import type { Scope } from '../../../platform/access/caller.js';
import { json, key, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { credentialColumns } from '../credentials/lifecycle.js';

export const serviceKeys = defineTable(
  'service_keys',
  { ...credentialColumns, name: key(), scopes: json<Scope[]>(), creatorId: word() },
  { primary: ['id'], unique: [['secretHash']] },
);

export type ServiceKeyRow = RowOf<typeof serviceKeys>;
