import type { Work } from '../../../platform/database/database.js';
import { singleLock } from '../../../platform/database/locks.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { consumers } from '../consumers/tables.js';
import { newDescribed, reviewDescribed, revised } from './described.js';
import { type BucketRow, buckets } from './tables.js';
import type { ApiKeyBucketInput } from './types.js';

const apiKeysLock = singleLock('api-keys', 30);

const DEFAULT_BUCKET = 'default';

/** Buckets, consumers and their keys change seldom, so one lock serves them all. */
export function writeKeys<Result>({ database }: Runtime, work: Work<Result>): Promise<Result> {
  return database.write(async (tx) => {
    await tx.lock(apiKeysLock);
    return work(tx);
  });
}

/** The default bucket is made on first use. Any other must exist, so that a typo makes none. */
export async function bucketToFill(
  tx: Transaction,
  name: string | null | undefined,
  isDryRun = false,
): Promise<BucketRow> {
  if (name != null && name !== DEFAULT_BUCKET) return existingBucket(tx, name, ['input', 'bucket']);
  const existing = await tx.findOne(buckets, { name: DEFAULT_BUCKET });
  const bucket = existing ?? newDescribed(DEFAULT_BUCKET);
  if (!existing && !isDryRun) await tx.insert(buckets, [bucket]);
  return bucket;
}

export function createBucket(runtime: Runtime, input: ApiKeyBucketInput): Promise<BucketRow> {
  reviewBucket(input);
  return writeKeys(runtime, async (tx) => {
    if (await tx.findOne(buckets, { name: input.name }))
      throw rejection('CONFLICT', ['input', 'name'], 'There is a bucket with this name already.');
    const bucket = newDescribed(input.name, input);
    await tx.insert(buckets, [bucket]);
    return bucket;
  });
}

export function updateBucket(runtime: Runtime, input: ApiKeyBucketInput): Promise<BucketRow> {
  reviewBucket(input);
  return writeKeys(runtime, async (tx) => {
    const before = await existingBucket(tx, input.name, ['input', 'name']);
    const after = revised(before, input);
    if (after) tx.save(buckets, after);
    return after ?? before;
  });
}

export function deleteBucket(runtime: Runtime, name: string): Promise<BucketRow> {
  return writeKeys(runtime, async (tx) => {
    const bucket = await existingBucket(tx, name, ['name']);
    if (await tx.findOne(consumers, { bucketId: bucket.id }))
      throw rejection('CONFLICT', ['name'], 'The bucket has consumers. Delete them first.');
    await tx.delete(buckets, { id: bucket.id });
    return bucket;
  });
}

async function existingBucket(tx: Transaction, name: string, field: string[]): Promise<BucketRow> {
  const bucket = await tx.findOne(buckets, { name });
  if (!bucket) throw rejection('NOT_FOUND', field, 'There is no bucket with this name.');
  return bucket;
}

function reviewBucket(input: ApiKeyBucketInput): void {
  const review = new InputReview(['input']);
  review.check(
    /^[a-z0-9-]{1,128}$/.test(input.name),
    'name',
    "A bucket's name has 1 to 128 lower-case letters, digits and hyphens.",
  );
  reviewDescribed(review, input);
  review.conclude();
}
