import { externalIdOf } from '../../../../platform/ids.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../../platform/subgraph/context.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { maySeeFinances } from '../../customers/access.js';
import { type AccountRow, accounts } from '../../customers/accounts.js';
import { maySeeProviderMeters } from '../../entitlements/access.js';
import { NEWEST_FIRST } from '../../records/columns.js';
import { metadataFor } from '../../records/metadata.js';
import type { ProviderAccount, ProviderAccountsArgs } from './types.js';

const loadRow = rowLoader(accounts, 'id');

export async function loadAccount(
  context: Context,
  id: string | null | undefined,
): Promise<ProviderAccount | null> {
  const row = id == null ? null : await loadRow(context, id);
  return row && maySeeFinances(context.caller, row.customerKey) ? viewOf(context, row) : null;
}

/** With no `customerKey`, for backends only. */
export function listAccounts(
  context: Context,
  args: ProviderAccountsArgs,
  customerKey?: string,
): Promise<Connection<ProviderAccount>> | null {
  if (customerKey !== undefined && !maySeeFinances(context.caller, customerKey)) return null;
  const { provider, isLinked } = args;
  return loadPage(context, args, {
    table: accounts,
    where: {
      customerKey,
      provider: provider === 'NATIVE' ? [] : (provider ?? undefined),
      ...(isLinked === true && { linkSource: { not: null } }),
      ...(isLinked === false && { linkSource: null, isDeleted: false }),
    },
    orderBy: NEWEST_FIRST,
    toNode: (row) => viewOf(context, row),
  });
}

/** The accounts that are a customer's although no delivery about them says so. */
export async function indirectlyLinkedAccountIds(
  { runtime }: Context,
  customerKey: string,
): Promise<string[]> {
  const rows = await runtime.database.read.find(accounts, { customerKey, linkSource: ['MANUAL', 'SALES'] });
  return rows.map(({ id }) => id);
}

function viewOf({ caller }: Context, { data, ...row }: AccountRow): ProviderAccount {
  const meterBalances = maySeeProviderMeters(caller) ? row.meterBalances : [];
  return {
    ...data,
    ...row,
    meterBalances,
    metadata: metadataFor(caller, data),
    externalId: externalIdOf(row.id),
    createdAt: row.createdAt || null,
  };
}
