import { recordProjector } from '../records.js';
import { memberships } from './tables.js';

export const membershipProjector = recordProjector({
  kind: 'membership',
  table: memberships,
  columnsOf: ({ organizationId, userId, role }) => ({
    organizationId: organizationId ?? null,
    userId: userId ?? null,
    role: role ?? null,
  }),
  eventTypes: { created: 'membership.created', updated: 'membership.updated', deleted: 'membership.deleted' },
  eventOf: (membershipId, { organizationId, userId }) => ({
    audience: 'members',
    ownerKey: organizationId,
    guestKey: userId,
    refs: { membershipId, organizationId, userId },
  }),
});
