import { key, nullable } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { MembershipData } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const memberships = defineTable(
  'memberships',
  {
    ...recordColumns<MembershipData>(),
    organizationId: nullable(key()),
    userId: nullable(key()),
    role: nullable(key()),
  },
  {
    primary: ['id'],
    indexes: [
      ['organizationId', 'createdAt', 'id'],
      ['userId', 'createdAt', 'id'],
      ['createdAt', 'id'],
    ],
  },
);

export type MembershipRow = RowOf<typeof memberships>;
