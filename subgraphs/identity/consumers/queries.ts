import { valuesOf, type Where } from '../../../platform/database/where.js';
import { badInput, RequestError } from '../../../platform/errors.js';
import { isJsonObject } from '../../../platform/json.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader, rowsLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { isBackend } from '../access.js';
import { MAX_TAGS } from '../buckets/described.js';
import { buckets } from '../buckets/tables.js';
import type { ApiKeyBucket } from '../buckets/types.js';
import { managedBy, manages, seesEveryConsumer } from './access.js';
import { type ConsumerRow, consumers, managers, tagWords } from './tables.js';
import type { Consumer, ConsumerManager, ConsumersArgs } from './types.js';

export const loadConsumerRow = rowLoader(consumers, 'id');
const loadBucketRow = rowLoader(buckets, 'id');
const loadManagerRows = rowsLoader(managers, 'consumerId', {}, { id: 'ASC' });

export async function loadConsumer(context: Context, id: string | undefined): Promise<Consumer | null> {
  const row = id === undefined ? null : await loadConsumerRow(context, id);
  const isVisible =
    row && (seesEveryConsumer(context.caller) || (await manages(context, row, 'identity:read')));
  return isVisible ? viewOf(context, row) : null;
}

/** All for a backend, and for a user those that they manage. */
export async function listConsumers(context: Context, args: ConsumersArgs): Promise<Connection<Consumer>> {
  const { caller } = context;
  const { bucket } = args;
  return loadPage(context, args, {
    table: consumers,
    where: {
      name: args.name ?? undefined,
      customerKey: args.customerKey ?? undefined,
      $and: [
        caller.kind === 'user' ? await managedBy(context, caller) : undefined,
        bucket == null ? undefined : { bucketId: { among: valuesOf(buckets, 'id', { name: bucket }) } },
        ...havingTags(context, args),
      ],
    },
    orderBy: { id: 'DESC' },
    toNode: (row) => viewOf(context, row),
  });
}

export async function bucketOf(
  context: Context,
  { bucketId }: Pick<Consumer, 'bucketId'>,
): Promise<ApiKeyBucket | null> {
  const row = await loadBucketRow(context, bucketId);
  return row && (seesEveryConsumer(context.caller) ? row : { ...row, tags: null });
}

export async function managersOf(context: Context, consumer: Consumer): Promise<ConsumerManager[] | null> {
  return (await manages(context, consumer, 'identity:read')) ? loadManagerRows(context, consumer.id) : null;
}

function havingTags({ caller }: Context, { tags }: ConsumersArgs): Where<ConsumerRow>[] {
  if (tags == null) return [];
  if (!isBackend(caller)) throw new RequestError('FORBIDDEN', 'Only backends can filter by tags.');
  if (!isJsonObject(tags) || Object.keys(tags).length > MAX_TAGS)
    throw badInput(`\`tags\` must be an object of at most ${MAX_TAGS} strings.`);
  return tagWords(tags).map((word) => ({ tagIndex: { contains: word } }));
}

function viewOf({ caller }: Context, row: ConsumerRow): Consumer {
  return seesEveryConsumer(caller) ? row : { ...row, tags: null, metadata: null };
}
