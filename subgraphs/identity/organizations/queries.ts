import { containsWords, valuesOf } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee, withoutPrivateMetadata } from '../access.js';
import { NEWEST_FIRST } from '../records.js';
import { type OrganizationRow, organizations } from './tables.js';
import type { Organization, OrganizationsArgs } from './types.js';

export const loadOrganizationRow = rowLoader(organizations, 'id');

export async function loadOrganization(
  context: Context,
  id: string | null | undefined,
): Promise<Organization | null> {
  const { caller } = context;
  if (id == null || !maySee(caller, id, 'member')) return null;
  const row = await loadOrganizationRow(context, id);
  // A token that claims a membership proves that the organization exists.
  if (!row) return caller.kind === 'user' && caller.memberOf.includes(id) ? { id } : null;
  return row.deleted ? null : viewOf(context, row);
}

/** For backends only. */
export function listOrganizations(
  context: Context,
  args: OrganizationsArgs,
): Promise<Connection<Organization>> {
  return loadPage(context, args, {
    table: organizations,
    where: {
      deleted: false,
      slug: args.slug ?? undefined,
      $and: containsWords(args.search),
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => viewOf(context, row),
  });
}

/** What an organization held goes with it, though the provider sends no event for each part. */
export const IN_STANDING_ORGANIZATION = {
  organizationId: { notAmong: valuesOf(organizations, 'id', { deleted: true }) },
};

function viewOf({ caller }: Context, { id, data }: OrganizationRow): Organization {
  return withoutPrivateMetadata(caller, { ...data, id });
}
