import { containsWords } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee, withoutPrivateMetadata } from '../access.js';
import { IN_STANDING_ORGANIZATION } from '../organizations/queries.js';
import { havingStatusAt, NEWEST_FIRST } from '../records.js';
import { type InvitationRow, invitations } from './tables.js';
import type { Invitation, InvitationsArgs } from './types.js';

const loadRow = rowLoader(invitations, 'id', { deleted: false, $and: [IN_STANDING_ORGANIZATION] });

export async function loadInvitation(context: Context, id: string | undefined): Promise<Invitation | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  return row && maySee(context.caller, row.organizationId, 'admin') ? viewOf(context, row) : null;
}

export function listInvitations(
  context: Context,
  args: InvitationsArgs,
): Promise<Connection<Invitation>> | null {
  if (!maySee(context.caller, args.organizationId, 'admin')) return null;
  const now = context.runtime.clock.now();
  return loadPage(context, args, {
    table: invitations,
    where: {
      deleted: false,
      organizationId: args.organizationId ?? undefined,
      $and: [
        IN_STANDING_ORGANIZATION,
        ...containsWords(args.search),
        args.status ? havingStatusAt(args.status, ['PENDING'], now) : undefined,
      ],
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => viewOf(context, row),
  });
}

function viewOf({ caller, runtime }: Context, { id, data, status, expiresAt }: InvitationRow): Invitation {
  const hasExpired = status === 'PENDING' && expiresAt !== null && expiresAt <= runtime.clock.now();
  return withoutPrivateMetadata(caller, { ...data, id, status: hasExpired ? 'EXPIRED' : status });
}
