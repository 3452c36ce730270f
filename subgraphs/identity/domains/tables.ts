import { key, nullable, text } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { DomainData } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const domains = defineTable(
  'domains',
  { ...recordColumns<DomainData>(), organizationId: nullable(key()), search: text() },
  {
    primary: ['id'],
    indexes: [
      ['organizationId', 'createdAt', 'id'],
      ['createdAt', 'id'],
    ],
  },
);

export type DomainRow = RowOf<typeof domains>;
