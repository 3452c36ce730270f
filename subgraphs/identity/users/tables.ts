import { flag, key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { UserData } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const users = defineTable(
  'users',
  {
    ...recordColumns<UserData>(),
    email: nullable(key()),
    externalId: nullable(key()),
    isBanned: flag(),
    search: text(),
  },
  { primary: ['id'], indexes: [['createdAt', 'id'], ['email'], ['externalId']] },
);

export type UserRow = RowOf<typeof users>;
