import { valuesOf } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, defineLoader, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee, withoutPrivateMetadata } from '../access.js';
import { IN_STANDING_ORGANIZATION } from '../organizations/queries.js';
import { NEWEST_FIRST } from '../records.js';
import { users } from '../users/tables.js';
import { type MembershipRow, memberships } from './tables.js';
import type { Membership, MembershipsArgs } from './types.js';

const STANDING = {
  deleted: false,
  $and: [IN_STANDING_ORGANIZATION, { userId: { notAmong: valuesOf(users, 'id', { deleted: true }) } }],
};

const loadRow = rowLoader(memberships, 'id', STANDING);

/** Whether the user shares an organization with the caller. */
export const isFellowMember = defineLoader<string, boolean>(async ({ caller, runtime }, userIds) => {
  const organizationId = caller.kind === 'user' ? caller.memberOf : [];
  const shared =
    organizationId.length > 0
      ? await runtime.database.read.find(memberships, { userId: userIds, organizationId, deleted: false })
      : [];
  const fellows = new Set(shared.map(({ userId }) => userId));
  return userIds.map((userId) => fellows.has(userId));
});

export async function loadMembership(context: Context, id: string | undefined): Promise<Membership | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  return row && maySee(context.caller, row.organizationId, 'member') ? viewOf(context, row) : null;
}

export function listMemberships(
  context: Context,
  args: MembershipsArgs,
): Promise<Connection<Membership>> | null {
  const { organizationId, userId, role } = args;
  if (!maySee(context.caller, organizationId ?? userId, 'member')) return null;
  return loadPage(context, args, {
    table: memberships,
    where: {
      ...STANDING,
      organizationId: organizationId ?? undefined,
      userId: userId ?? undefined,
      role: role ?? undefined,
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => viewOf(context, row),
  });
}

function viewOf({ caller }: Context, { id, data }: MembershipRow): Membership {
  return withoutPrivateMetadata(caller, {
    ...data,
    id,
    role: data.role ?? '',
    permissions: data.permissions ?? [],
  });
}
