import { searchText } from '../../../platform/text.js';
import { recordProjector } from '../records.js';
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
  eventTypes: { created: 'invitation.created', updated: 'invitation.updated', deleted: 'invitation.deleted' },
  reached: { ACCEPTED: 'invitation.accepted', REVOKED: 'invitation.revoked' },
  eventOf: (invitationId, { organizationId }) => ({
    audience: 'admins',
    ownerKey: organizationId,
    refs: { invitationId, organizationId },
  }),
});
