import { defaultCustomerKey } from '../../../platform/access/caller.js';
import { newSecret, storedFormOf } from '../../../platform/access/secrets.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { MAX_DESCRIPTION_LENGTH } from '../buckets/described.js';
import { bucketToFill, writeKeys } from '../buckets/manage.js';
import { manages, ownsKeysOf } from '../consumers/access.js';
import { announce, newConsumer, saveConsumer } from '../consumers/save.js';
import { type ConsumerRow, consumers } from '../consumers/tables.js';
import { havingStatus, newCredential, withStatus } from '../credentials/lifecycle.js';
import { apiKeys } from './tables.js';
import type { ApiKey, ApiKeyCreateInput, ApiKeyFields } from './types.js';

/** Backends have no such limit. */
const MAX_SELF_SERVICE_KEYS = 100;

export interface IssuedKey {
  apiKey: ApiKey;
  secret: string;
}

export function reviewKeyFields(review: InputReview, { description, expiresAt }: ApiKeyFields): void {
  review.text('description', description, MAX_DESCRIPTION_LENGTH);
  review.check(
    expiresAt == null || expiresAt > Date.now(),
    'expiresAt',
    'The expiry must be in the future, in real time.',
  );
}

export function createApiKey(context: Context, input: ApiKeyCreateInput): Promise<IssuedKey> {
  const { consumerId, customerKey, bucket } = input;
  const review = new InputReview(['input']);
  reviewKeyFields(review, input);
  review.check(
    consumerId == null || (customerKey == null && bucket == null),
    'consumerId',
    'Give either `consumerId`, or `customerKey` and `bucket`.',
  );
  review.conclude();
  return writeKeys(context.runtime, async (tx) => {
    const consumer =
      consumerId == null
        ? await consumerOfCustomer(context, tx, input)
        : await managedConsumer(context, tx, consumerId, ['input', 'consumerId']);
    return issueKey(context, tx, consumer, input);
  });
}

export async function managedConsumer(
  context: Context,
  tx: Transaction,
  id: string,
  field: string[],
): Promise<ConsumerRow> {
  const consumer = await tx.findOne(consumers, { id });
  if (consumer && (await manages(context, consumer, 'identity:write'))) return consumer;
  throw rejection('NOT_FOUND', field, 'There is no consumer with this id.');
}

export async function issueKey(
  { runtime, caller }: Context,
  tx: Transaction,
  consumer: ConsumerRow,
  { description, expiresAt }: ApiKeyFields,
): Promise<IssuedKey> {
  const active = { consumerId: consumer.id, ...havingStatus('ACTIVE') };
  if (caller.kind === 'user' && (await tx.count(apiKeys, active)) >= MAX_SELF_SERVICE_KEYS)
    throw rejection(
      'LIMIT_EXCEEDED',
      null,
      `There are ${MAX_SELF_SERVICE_KEYS} active keys already. Revoke one first.`,
    );
  const secret = newSecret('apiKey');
  const row = {
    ...newCredential(storedFormOf(secret), expiresAt ?? null),
    consumerId: consumer.id,
    description: description ?? null,
  };
  await tx.insert(apiKeys, [row]);
  announce(runtime, tx, 'api_key.created', consumer, row.id);
  return { apiKey: withStatus(row), secret };
}

async function consumerOfCustomer(
  { runtime, caller }: Context,
  tx: Transaction,
  input: ApiKeyCreateInput,
): Promise<ConsumerRow> {
  const field = ['input', 'customerKey'];
  const customerKey = input.customerKey ?? defaultCustomerKey(caller);
  if (customerKey === null)
    throw rejection('INVALID', field, 'A backend must give `customerKey` or `consumerId`.');
  if (!ownsKeysOf(caller, customerKey, 'identity:write'))
    throw rejection(
      'FORBIDDEN',
      field,
      'Users make keys for themselves, and for organizations of which they are admins.',
    );
  // Which bucket a key is in may decide what it opens.
  if (caller.kind === 'user' && input.bucket != null)
    throw rejection('FORBIDDEN', ['input', 'bucket'], 'Only backends choose the bucket.');

  const { id: bucketId } = await bucketToFill(tx, input.bucket);
  const existing = await tx.findOne(consumers, { bucketId, name: customerKey });
  if (existing?.customerKey === customerKey) return existing;
  if (existing)
    throw rejection(
      'CONFLICT',
      field,
      "The consumer of this name is not this customer's. Give `consumerId`.",
    );
  const consumer = newConsumer(bucketId, customerKey, { customerKey });
  saveConsumer(runtime, tx, 'consumer.created', consumer);
  return consumer;
}
