import { json, key, nullable } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import { credentialColumns } from '../credentials/lifecycle.js';

export const portalTokens = defineTable(
  'portal_tokens',
  { ...credentialColumns, customerKey: key(), meterSlugs: nullable(json<string[]>()) },
  { primary: ['id'], unique: [['secretHash']], indexes: [['customerKey', 'id']] },
);

export type PortalTokenRow = RowOf<typeof portalTokens>;
