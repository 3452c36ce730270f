import { chunksOf, groupBy } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CostSpan } from '../../../platform/pricing/pools.js';
import { Hook } from '../../../platform/runtime/hooks.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { lockCustomer } from '../customers/save.js';

/** Stands for the meter of a credit pool. All usage touches one, so that none can miss it through an old catalog. */
export const ANY_METER = '*';

/** Says that a customer's usage on a meter has changed, between `earliest` and `latest` inclusive. */
export interface UsageTouch {
  /** There may be no such customer yet. */
  customerKey: string;
  meterSlug: string;
  /** Set when only this feature's usage has changed, by a spend. */
  featureKey?: string;
  earliest: Instant;
  /** It may be in the future. */
  latest: Instant;
}

/** Runs in the transaction that changed the usage. */
export const usageChanged = new Hook<
  (runtime: Runtime, tx: Transaction, touches: readonly UsageTouch[]) => Promise<void>
>('usageChanged');

/** For each customer's credit pool, in order, the times and costs at which it pays for that customer's events. */
export const poolCosts = new Hook<
  (
    reader: Reader,
    catalog: Catalog,
    pools: readonly { customerKey: string; featureKey: string }[],
  ) => Promise<(readonly CostSpan[])[]>
>('poolCosts');

/** Keeps the lists in the hooks' statements short. */
const CUSTOMERS_PER_CALL = 400;

/** Locks the customers, and tells what depends on usage that it has changed. The change must be in `tx` already. */
export async function announceUsage(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  const byCustomer = groupBy(touches, ({ customerKey }) => customerKey);
  await lockCustomer(tx, ...byCustomer.keys());
  for (const chunk of chunksOf([...byCustomer.values()], CUSTOMERS_PER_CALL))
    for (const handle of runtime.hooks.all(usageChanged)) await handle(runtime, tx, chunk.flat());
}
