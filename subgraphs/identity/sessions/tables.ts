import { instant, key, nullable, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { SessionData, SessionStatus } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const sessions = defineTable(
  'sessions',
  {
    ...recordColumns<SessionData>(),
    userId: nullable(key()),
    status: word<SessionStatus>(),
    expiresAt: nullable(instant()),
  },
  {
    primary: ['id'],
    indexes: [
      ['userId', 'createdAt', 'id'],
      ['createdAt', 'id'],
    ],
  },
);

export type SessionRow = RowOf<typeof sessions>;
