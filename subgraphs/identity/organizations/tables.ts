import { key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { OrganizationData } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const organizations = defineTable(
  'organizations',
  { ...recordColumns<OrganizationData>(), slug: nullable(key()), search: text() },
  { primary: ['id'], indexes: [['createdAt', 'id'], ['slug']] },
);

export type OrganizationRow = RowOf<typeof organizations>;
