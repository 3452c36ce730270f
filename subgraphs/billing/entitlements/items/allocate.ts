import { Batcher } from '../../../../platform/database/batcher.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import { InputReview } from '../../../../platform/input-review.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { sha256 } from '../../../../platform/text.js';
import { catalogOf } from '../../catalog/client.js';
import { recordCountChanges } from '../../usage/counts.js';
import type { EntitlementValue } from '../engine/value.js';
import type { Purse } from '../spending/purse.js';
import { BATCH_LIMITS } from '../spending/requests.js';
import { Till } from '../spending/till.js';
import { entitlements } from '../tables.js';
import { items } from './tables.js';
import type { EntitlementItemInput } from './types.js';

type Action = 'allocate' | 'release';

interface Request extends EntitlementItemInput {
  id: string;
  action: Action;
}

export interface ItemDecision {
  allowed: boolean;
  value: EntitlementValue;
}

export async function changeItem(
  runtime: Runtime,
  action: Action,
  input: EntitlementItemInput,
): Promise<ItemDecision> {
  const { customerKey, featureKey, itemKey } = input;
  const catalog = await catalogOf(runtime);
  const review = new InputReview(['input']);
  review.name('itemKey', itemKey);
  review.check(
    catalog.feature(featureKey) !== null,
    'featureKey',
    `The catalog has no feature \`${featureKey}\`.`,
    'NOT_FOUND',
  );
  review.check(
    action === 'release' || catalog.aggregationOf(featureKey) === null,
    'featureKey',
    `The feature \`${featureKey}\` is metered, so it has no items. Use \`entitlementConsume\`.`,
  );
  review.conclude();
  const id = sha256(JSON.stringify([customerKey, featureKey, itemKey]));
  return runtime.use(allocators).submit({ id, action, customerKey, featureKey, itemKey });
}

function allocators(runtime: Runtime): Batcher<Request, ItemDecision> {
  return new Batcher(
    (requests) => runtime.database.write((tx) => decideAll(runtime, tx, requests)),
    BATCH_LIMITS,
  );
}

async function decideAll(runtime: Runtime, tx: Transaction, requests: Request[]): Promise<ItemDecision[]> {
  const till = await Till.open(runtime, tx, requests);
  const stored = await tx.find(items, { id: requests.map(({ id }) => id) });
  const held = new Map(stored.map((item) => [item.id, item]));
  const decisions = requests.map(({ action, ...item }): ItemDecision => {
    const purse = till.purseOf(item);
    if (action === 'release' && held.delete(item.id)) purse.count(-1);
    if (action === 'allocate' && !held.has(item.id) && purse.value.hasAccess) {
      held.set(item.id, { ...item, allocatedAt: purse.at });
      purse.count(1);
    }
    return { allowed: action === 'release' || held.has(item.id), value: purse.value };
  });

  const released = stored.filter(({ id }) => !held.has(id));
  if (released.length > 0) await tx.delete(items, { id: released.map(({ id }) => id) });
  for (const item of held.values()) if (!stored.includes(item)) tx.save(items, item);
  await closeCounts(tx, till, [...new Set(requests.map((request) => till.purseOf(request)))]);
  return decisions;
}

/** An item's key may name a person, and the things of a deleted user are gone. */
export async function releaseAll(runtime: Runtime, tx: Transaction, customerKey: string): Promise<void> {
  if ((await tx.delete(items, { customerKey })) === 0) return;
  const rows = await tx.find(entitlements, { customerKey, itemCount: { gt: 0 } });
  const till = await Till.open(runtime, tx, rows);
  for (const row of rows) till.purseOf(row).count(-Number(row.itemCount));
  await closeCounts(
    tx,
    till,
    rows.map((row) => till.purseOf(row)),
  );
}

async function closeCounts(tx: Transaction, till: Till, purses: readonly Purse[]): Promise<void> {
  const changes = purses.map(({ row: { customerKey, featureKey, itemCount: before }, itemCount, at }) => ({
    customerKey,
    featureKey,
    by: (itemCount ?? 0) - (before ?? 0),
    at,
  }));
  await recordCountChanges(
    tx,
    changes.filter(({ by }) => by !== 0),
  );
  await till.close();
}
