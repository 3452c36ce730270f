import { valuesOf, type Where } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { managedBy, manages, ownsKeysOf } from '../consumers/access.js';
import { loadConsumerRow } from '../consumers/queries.js';
import { type ConsumerRow, consumers } from '../consumers/tables.js';
import type { Consumer } from '../consumers/types.js';
import { havingStatus, withStatus } from '../credentials/lifecycle.js';
import type { CredentialsArgs } from '../credentials/types.js';
import { apiKeys } from './tables.js';
import type { ApiKey, ApiKeysArgs } from './types.js';

type Page = Connection<ApiKey>;

const loadRow = rowLoader(apiKeys, 'id');

export async function loadApiKey(context: Context, id: string | undefined): Promise<ApiKey | null> {
  const row = id === undefined ? null : await loadRow(context, id);
  const consumer = row && (await loadConsumerRow(context, row.consumerId));
  return consumer && (await manages(context, consumer, 'identity:read')) ? withStatus(row) : null;
}

/** All for a backend, and for a user those that they manage. */
export async function listApiKeys(context: Context, args: ApiKeysArgs): Promise<Page> {
  const { caller } = context;
  return pageOfKeys(context, args, {
    customerKey: args.customerKey ?? undefined,
    $and: [caller.kind === 'user' ? await managedBy(context, caller) : undefined],
  });
}

export async function keysOfConsumer(
  context: Context,
  consumer: Consumer,
  args: CredentialsArgs,
): Promise<Page | null> {
  return (await manages(context, consumer, 'identity:read'))
    ? pageOfKeys(context, args, { id: consumer.id })
    : null;
}

export function keysOfCustomer(
  context: Context,
  customerKey: string,
  args: CredentialsArgs,
): Promise<Page> | null {
  return ownsKeysOf(context.caller, customerKey, 'identity:read')
    ? pageOfKeys(context, args, { customerKey })
    : null;
}

function pageOfKeys(context: Context, args: CredentialsArgs, holders: Where<ConsumerRow>): Promise<Page> {
  return loadPage(context, args, {
    table: apiKeys,
    where: { ...havingStatus(args.status), consumerId: { among: valuesOf(consumers, 'id', holders) } },
    orderBy: { id: 'DESC' },
    toNode: (row) => withStatus(row),
  });
}
