import { instant, key, nullable, text, word } from '../../../platform/database/columns.js';
import { defineTable, type RowOf } from '../../../platform/database/table.js';
import type { InvitationData, InvitationStatus } from '../../../providers/facts/identity.js';
import { recordColumns } from '../records.js';

export const invitations = defineTable(
  'invitations',
  {
    ...recordColumns<InvitationData>(),
    organizationId: nullable(key()),
    status: word<InvitationStatus>(),
    expiresAt: nullable(instant()),
    search: text(),
  },
  {
    primary: ['id'],
    indexes: [
      ['organizationId', 'createdAt', 'id'],
      ['createdAt', 'id'],
    ],
  },
);

export type InvitationRow = RowOf<typeof invitations>;
