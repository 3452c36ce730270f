import { sql } from '../../../platform/database/sql.js';
import { containsWords } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee, withoutPrivateMetadata } from '../access.js';
import { organizationStands } from '../organizations/queries.js';
import { NEWEST_FIRST } from '../records.js';
import { type InvitationRow, invitations } from './tables.js';
import type { Invitation, InvitationsArgs } from './types.js';

const stands = organizationStands(invitations.column('organizationId'));
const loadRow = rowLoader(invitations, 'id', { deleted: false, $and: [stands] });

export async function loadInvitation(context: Context, id: string | undefined): Promise<Invitation | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  return row && maySee(context.caller, row.organizationId, 'admin') ? viewOf(context, row) : null;
}

export function listInvitations(
  context: Context,
  args: InvitationsArgs,
): Promise<Connection<Invitation>> | null {
  if (!maySee(context.caller, args.organizationId, 'admin')) return null;
  const statusNow = sql`CASE WHEN status = 'PENDING' AND expiresAt <= ${context.runtime.clock.now()} THEN 'EXPIRED' ELSE status END`;
  return loadPage(context, args, {
    table: invitations,
    where: {
      deleted: false,
      organizationId: args.organizationId ?? undefined,
      $and: [
        stands,
        containsWords(invitations.column('search'), args.search),
        args.status ? sql`${statusNow} = ${args.status}` : undefined,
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
