import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import type { Instant } from '../../../platform/time/instant.js';
import { havingStatus, withStatus } from '../credentials/lifecycle.js';
import type { CredentialsArgs } from '../credentials/types.js';
import { type ServiceKeyRow, serviceKeys } from './tables.js';
import { scopeName, type ServiceKey } from './types.js';

// Only root fields for the `operations` scope lead to a service key.

const loadRow = rowLoader(serviceKeys, 'id');

export async function loadServiceKey(context: Context, id: string): Promise<ServiceKey | null> {
  const row = await loadRow(context, id);
  return row && viewOf(row);
}

export function listServiceKeys(context: Context, args: CredentialsArgs): Promise<Connection<ServiceKey>> {
  return loadPage(context, args, {
    table: serviceKeys,
    where: havingStatus(args.status),
    orderBy: { id: 'DESC' },
    toNode: viewOf,
  });
}

/** When the caller's service key ends. No credential for Tollgraph that it makes may outlive it. */
export async function expiryOfCaller(context: Context): Promise<Instant | null> {
  const { caller } = context;
  return caller.kind === 'backend'
    ? ((await loadRow(context, caller.credentialId))?.expiresAt ?? null)
    : null;
}

function viewOf(row: ServiceKeyRow): ServiceKey {
  return { ...withStatus(row), scopes: row.scopes.map(scopeName) };
}
