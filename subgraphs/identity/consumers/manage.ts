import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import { isJsonObject } from '../../../platform/json.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { apiKeys } from '../api-keys/tables.js';
import { reviewDescribed, revised } from '../buckets/described.js';
import { bucketToFill, writeKeys } from '../buckets/manage.js';
import { addManager, MAX_MANAGERS, removeManager, reviewManager } from './managers.js';
import { announce, newConsumer, saveConsumer } from './save.js';
import { type ConsumerRow, consumers, managers } from './tables.js';
import type {
  ConsumerCreateInput,
  ConsumerFields,
  ConsumerManagerInput,
  ConsumerUpdateInput,
} from './types.js';

const MAX_METADATA_BYTES = 4096;

export function createConsumer(runtime: Runtime, input: ConsumerCreateInput): Promise<ConsumerRow> {
  const firstManagers = input.managers ?? [];
  const review = reviewOf(input);
  review.name('name', input.name);
  review.check(
    firstManagers.length <= MAX_MANAGERS,
    'managers',
    `A consumer can have ${MAX_MANAGERS} managers.`,
  );
  firstManagers
    .slice(0, MAX_MANAGERS)
    .forEach((manager, index) => reviewManager(review.within('managers', index), manager));
  review.conclude();

  return writeKeys(runtime, async (tx) => {
    const { id: bucketId } = await bucketToFill(tx, input.bucket);
    if (await tx.findOne(consumers, { bucketId, name: input.name }))
      throw rejection('CONFLICT', ['input', 'name'], 'The bucket has a consumer with this name already.');
    const consumer = newConsumer(bucketId, input.name, input);
    saveConsumer(runtime, tx, 'consumer.created', consumer);
    for (const manager of firstManagers) await addManager(tx, consumer.id, manager);
    return consumer;
  });
}

export function updateConsumer(runtime: Runtime, input: ConsumerUpdateInput): Promise<ConsumerRow> {
  const { id, customerKey, metadata } = input;
  reviewOf(input).conclude();
  return writeKeys(runtime, async (tx) => {
    const before = await existingConsumer(tx, id, ['input', 'id']);
    const after = revised(before, input, { customerKey, metadata: metadata === null ? {} : metadata });
    if (after) saveConsumer(runtime, tx, 'consumer.updated', after);
    return after ?? before;
  });
}

export function deleteConsumer(runtime: Runtime, id: string): Promise<ConsumerRow> {
  return writeKeys(runtime, async (tx) => {
    const consumer = await existingConsumer(tx, id, ['id']);
    await tx.delete(apiKeys, { consumerId: id });
    await tx.delete(managers, { consumerId: id });
    await tx.delete(consumers, { id });
    announce(runtime, tx, 'consumer.deleted', consumer);
    return consumer;
  });
}

export function changeManagers(
  runtime: Runtime,
  consumerId: string,
  action: 'add' | 'remove',
  manager: ConsumerManagerInput,
): Promise<ConsumerRow> {
  const review = new InputReview(['manager']);
  reviewManager(review, manager);
  review.conclude();
  return writeKeys(runtime, async (tx) => {
    const consumer = await existingConsumer(tx, consumerId, ['consumerId']);
    const change = action === 'add' ? addManager : removeManager;
    if (await change(tx, consumerId, manager)) announce(runtime, tx, 'consumer.updated', consumer);
    return consumer;
  });
}

async function existingConsumer(tx: Transaction, id: string, field: string[]): Promise<ConsumerRow> {
  const consumer = await tx.findOne(consumers, { id });
  if (!consumer) throw rejection('NOT_FOUND', field, 'There is no consumer with this id.');
  return consumer;
}

function reviewOf(fields: ConsumerFields): InputReview {
  const { metadata } = fields;
  const review = new InputReview(['input']);
  reviewDescribed(review, fields);
  review.check(
    metadata == null ||
      (isJsonObject(metadata) && Buffer.byteLength(JSON.stringify(metadata)) <= MAX_METADATA_BYTES),
    'metadata',
    `\`metadata\` must be a JSON object of at most ${MAX_METADATA_BYTES} bytes.`,
  );
  return review;
}
