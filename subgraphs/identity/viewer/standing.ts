import { type Context, rowsLoader } from '../../../platform/subgraph/context.js';
import { memberships } from '../memberships/tables.js';
import { loadOrganizationRow } from '../organizations/queries.js';
import { isClosed, loadSessionRow } from '../sessions/queries.js';
import { loadUserRow } from '../users/queries.js';
import type { UserStanding } from './types.js';

const loadMembershipRows = rowsLoader(memberships, 'userId', {}, { createdAt: 'ASC', id: 'ASC' });

export async function standingOf(
  context: Context,
  userId: string,
  sessionId: string | null | undefined,
  claimedOrganizationId: string | null | undefined,
): Promise<UserStanding> {
  const [user, session, allMemberships] = await Promise.all([
    loadUserRow(context, userId),
    sessionId == null ? null : loadSessionRow(context, sessionId),
    loadMembershipRows(context, userId),
  ]);
  // A user who left and came back has two memberships, and the one that stands counts.
  const roleByOrganization = new Map(
    allMemberships.flatMap(({ deleted, organizationId, role }) =>
      !deleted && organizationId !== null && role !== null ? [[organizationId, role] as const] : [],
    ),
  );
  const organizationIds = [
    ...roleByOrganization.keys(),
    ...(claimedOrganizationId == null ? [] : [claimedOrganizationId]),
  ];
  const organizations = await Promise.all(organizationIds.map((id) => loadOrganizationRow(context, id)));
  const deletedIds = new Set(organizations.flatMap((row) => (row?.deleted ? [row.id] : [])));

  return {
    isBarred: user !== null && (user.deleted || user.isBanned),
    sessionIsClosed: session !== null && isClosed(session),
    roles: [...roleByOrganization]
      .filter(([id]) => !deletedIds.has(id))
      .map(([organizationId, role]) => ({ organizationId, role })),
    claimIsVoid:
      claimedOrganizationId != null &&
      (deletedIds.has(claimedOrganizationId) ||
        (!roleByOrganization.has(claimedOrganizationId) &&
          allMemberships.some(({ organizationId }) => organizationId === claimedOrganizationId))),
  };
}
