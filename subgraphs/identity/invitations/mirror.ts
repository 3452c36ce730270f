import { searchText } from '../../../platform/text.js';
import { recordProjector, statusAction } from '../records.js';
import { invitations } from './tables.js';

export const invitationProjector = recordProjector({
  kind: 'invitation',
  table: invitations,
  columnsOf: ({ organizationId, status, expiresAt, email }) => ({
    organizationId: organizationId ?? null,
    status: status ?? 'UNKNOWN',
    expiresAt: expiresAt ?? null,
    search: searchText(email),
  }),
  eventOf: (invitationId, action, { organizationId, status }, before) => ({
    type: `invitation.${statusAction(action, status, before?.status, ['ACCEPTED', 'REVOKED'])}`,
    audience: 'admins',
    ownerKey: organizationId,
    refs: { invitationId, organizationId },
  }),
});
