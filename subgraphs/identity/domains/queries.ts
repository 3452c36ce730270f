import { containsWords } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { maySee } from '../access.js';
import { IN_STANDING_ORGANIZATION } from '../organizations/queries.js';
import { NEWEST_FIRST } from '../records.js';
import { type DomainRow, domains } from './tables.js';
import type { Domain, DomainsArgs } from './types.js';

const loadRow = rowLoader(domains, 'id', { deleted: false, $and: [IN_STANDING_ORGANIZATION] });

export async function loadDomain(context: Context, id: string | undefined): Promise<Domain | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  return row && maySee(context.caller, row.organizationId, 'admin') ? viewOf(row) : null;
}

export function listDomains(context: Context, args: DomainsArgs): Promise<Connection<Domain>> | null {
  if (!maySee(context.caller, args.organizationId, 'admin')) return null;
  return loadPage(context, args, {
    table: domains,
    where: {
      deleted: false,
      organizationId: args.organizationId ?? undefined,
      $and: [IN_STANDING_ORGANIZATION, ...containsWords(args.search)],
    },
    orderBy: NEWEST_FIRST,
    toNode: viewOf,
  });
}

function viewOf({ id, data }: DomainRow): Domain {
  return { name: '', isVerified: false, ...data, id };
}
