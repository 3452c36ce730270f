import {
  hasValidChecksum,
  kindOfSecret,
  type StoredSecret,
  storedFormOf,
} from '../../../platform/access/secrets.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MAX_DESCRIPTION_LENGTH } from '../buckets/described.js';
import { bucketToFill, writeKeys } from '../buckets/manage.js';
import { announce, newConsumer, saveConsumer } from '../consumers/save.js';
import { type ConsumerRow, consumers } from '../consumers/tables.js';
import { newCredential } from '../credentials/lifecycle.js';
import { type ApiKeyRow, apiKeys } from './tables.js';
import {
  type ApiKeysImportInput,
  type ApiKeysImportPayload,
  type ImportedApiKeyInput,
  MAX_IMPORTED_KEYS,
} from './types.js';

interface Entry extends ImportedApiKeyInput {
  stored: StoredSecret;
  name: string;
  review: InputReview;
}

interface ImportPlan {
  newConsumers: ConsumerRow[];
  newKeys: { row: ApiKeyRow; consumer: ConsumerRow }[];
}

/** A key that its consumer has already is skipped, so an import can be run again. */
export function importApiKeys(
  runtime: Runtime,
  { keys, bucket, dryRun }: ApiKeysImportInput,
): Promise<ApiKeysImportPayload> {
  if (keys.length > MAX_IMPORTED_KEYS)
    throw rejection(
      'LIMIT_EXCEEDED',
      ['input', 'keys'],
      `One call imports at most ${MAX_IMPORTED_KEYS} keys.`,
    );
  const review = new InputReview(['input', 'keys']);
  const entries = keys.map((key, index) => entryOf(key, review.within(index)));
  review.conclude();

  return writeKeys(runtime, async (tx) => {
    const { id: bucketId } = await bucketToFill(tx, bucket, dryRun === true);
    const { newConsumers, newKeys } = await planImport(tx, bucketId, entries);
    review.conclude();
    if (!dryRun) {
      for (const consumer of newConsumers) saveConsumer(runtime, tx, 'consumer.created', consumer);
      await tx.insert(
        apiKeys,
        newKeys.map(({ row }) => row),
      );
      for (const { row, consumer } of newKeys) announce(runtime, tx, 'api_key.created', consumer, row.id);
    }
    return { importedCount: newKeys.length, skippedCount: keys.length - newKeys.length };
  });
}

/** No message here may quote a field: a column that has slipped could hold the key. */
function entryOf(key: ImportedApiKeyInput, review: InputReview): Entry {
  const { secret, sha256, consumerName, customerKey } = key;
  review.check((secret == null) !== (sha256 == null), 'secret', 'Give either the key or its SHA-256.');
  if (secret != null) {
    const kind = kindOfSecret(secret);
    review.check(/^[!-~]{16,512}$/.test(secret), 'secret', 'A key has 16 to 512 visible ASCII characters.');
    review.check(
      kind === null || (kind === 'apiKey' && hasValidChecksum(secret)),
      'secret',
      "It has one of Tollgraph's prefixes, and is not a whole API key.",
    );
  }
  review.check(sha256 == null || /^[0-9a-f]{64}$/i.test(sha256), 'sha256', 'A SHA-256 has 64 hex digits.');
  review.check(
    (consumerName ?? customerKey) != null,
    'consumerName',
    "Give the consumer's name or the customer's key.",
  );
  review.name('consumerName', consumerName);
  review.text('description', key.description, MAX_DESCRIPTION_LENGTH);
  const stored =
    secret == null ? { secretHash: sha256?.toLowerCase() ?? '', hint: '...' } : storedFormOf(secret);
  return { ...key, stored, name: consumerName ?? customerKey ?? '', review };
}

async function planImport(tx: Transaction, bucketId: string, entries: readonly Entry[]): Promise<ImportPlan> {
  const knownConsumers = await tx.find(consumers, { bucketId, name: entries.map(({ name }) => name) });
  const knownKeys = await tx.find(apiKeys, { secretHash: entries.map(({ stored }) => stored.secretHash) });
  const consumerByName = new Map(knownConsumers.map((consumer) => [consumer.name, consumer]));
  const holderByHash = new Map(knownKeys.map(({ secretHash, consumerId }) => [secretHash, consumerId]));
  const plan: ImportPlan = { newConsumers: [], newKeys: [] };

  for (const { name, customerKey, stored, description, expiresAt, review } of entries) {
    let consumer = consumerByName.get(name);
    if (!consumer) {
      consumerByName.set(name, (consumer = newConsumer(bucketId, name, { customerKey })));
      plan.newConsumers.push(consumer);
    }
    const sameCustomer = customerKey == null || customerKey === consumer.customerKey;
    review.check(
      sameCustomer,
      'customerKey',
      "The consumer of this name is not this customer's.",
      'CONFLICT',
    );
    const holder = holderByHash.get(stored.secretHash);
    review.check(
      (holder ?? consumer.id) === consumer.id,
      'secret',
      'Another consumer has this key.',
      'CONFLICT',
    );
    if (holder !== undefined) continue;
    holderByHash.set(stored.secretHash, consumer.id);
    const row = {
      ...newCredential(stored, expiresAt ?? null),
      consumerId: consumer.id,
      description: description ?? null,
    };
    plan.newKeys.push({ row, consumer });
  }
  return plan;
}
