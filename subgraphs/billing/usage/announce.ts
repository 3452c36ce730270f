import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime.js';
import { chunksOf, groupBy } from '../../../platform/collections.js';
import { lockCustomer } from '../customers/save.js';
import { onUsage as updateEntitlements } from '../entitlements/on-usage.js';
import { onUsage as updateSubscriptions } from '../native-subscriptions/on-usage.js';
import type { UsageTouch } from './touch.js';

/** Keeps the lists in the hooks' statements short. */
const CUSTOMERS_PER_CALL = 400;

/** Tells what depends on usage that it has changed, once the change is in `tx`, under the customers' locks. */
export async function announceUsage(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  const byCustomer = groupBy(touches, ({ customerKey }) => customerKey);
  await lockCustomer(tx, ...byCustomer.keys());
  for (const chunk of chunksOf([...byCustomer.values()], CUSTOMERS_PER_CALL)) {
    await updateEntitlements(runtime, tx, chunk.flat());
    await updateSubscriptions(runtime, tx, chunk.flat());
  }
}
