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
  eventOf: (membershipId, action, { organizationId, userId }) => ({
    type: `membership.${action}`,
    audience: 'members',
    ownerKey: organizationId,
    guestKey: userId,
    refs: { membershipId, organizationId, userId },
  }),
});
