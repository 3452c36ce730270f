import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import type { UsageTouch } from '../usage/hooks.js';
import { reopen } from './renewal/position.js';
import { billingPositions } from './tables.js';

/** Notes usage that falls in time which has been billed. Usage that is on time costs one statement for the batch. */
export async function onUsage(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  const firsts = new Map<string, Instant>();
  for (const { customerKey, earliest } of touches)
    firsts.set(customerKey, Math.min(earliest, firsts.get(customerKey) ?? earliest));
  if (firsts.size === 0) return;

  const positions = await tx.find(billingPositions, {
    customerKey: [...firsts.keys()],
    billedThrough: { gt: Math.min(...firsts.values()) },
  });
  for (const position of positions) {
    const from = firsts.get(position.customerKey) ?? position.billedThrough;
    if (from < position.billedThrough) await reopen(runtime, tx, position, { from, dueAt: null });
  }
}
