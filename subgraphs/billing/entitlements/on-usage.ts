import { groupBy, unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Instant, LATEST_INSTANT } from '../../../platform/time/instant.js';
import { customerLocks } from '../customers/locks.js';
import { ANY_METER, type UsageTouch } from '../usage/hooks.js';
import { makeDefaultRows } from './default-plan/on-usage.js';
import { markForRecheck, saveForRecheck } from './recheck.js';
import { recompute } from './save.js';
import { type EntitlementRow, entitlements } from './tables.js';

const MAX_COMING_USAGE = 16;

/** Has the new balances announced, and corrects the checkpoints that the usage falls behind. */
export async function onUsage(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  for (const { customerKey } of touches) tx.assertHolds(customerLocks.of(customerKey));
  const now = runtime.clock.now();
  // The till sees to the rows of what it spends.
  const metered = touches.filter(({ featureKey }) => featureKey === undefined);
  await makeDefaultRows(runtime, tx, metered);
  for (const [slug, ofMeter] of groupBy(metered, (touch) => touch.meterSlug)) {
    const meterSlug = [slug, ANY_METER];
    const byCustomer = groupBy(ofMeter, (touch) => touch.customerKey);
    const customerKey = [...byCustomer.keys()];
    await markForRecheck(runtime, tx, meterSlug, customerKey);

    // No checkpoint is after its row's `asOf`, so usage that is on time finds no rows here.
    const isAhead = ofMeter.some(({ latest }) => latest > now);
    const asOf = isAhead ? undefined : { gt: Math.min(...ofMeter.map(({ earliest }) => earliest)) };
    for (const row of await tx.find(entitlements, { customerKey, meterSlug, asOf })) {
      const stamps = (byCustomer.get(row.customerKey) ?? []).flatMap(({ earliest, latest }) => [
        earliest,
        latest,
      ]);
      const comingUsage = withComing(row, stamps, now);
      if (comingUsage !== row.comingUsage) await saveForRecheck(runtime, tx, { ...row, comingUsage });
      const earliest = Math.min(...stamps);
      // A checkpoint holds the usage before its instant, so one at `earliest` itself is still right.
      if (earliest < row.checkpoint.at) await recompute(runtime, tx, row, earliest + 1);
    }
  }
}

/** Keeps the soonest few and the very last, so that the final balance is always announced. */
function withComing({ comingUsage }: EntitlementRow, stamps: readonly Instant[], now: Instant): Instant[] {
  const future = stamps.filter((stamp) => stamp > now && stamp < LATEST_INSTANT);
  if (future.length === 0) return comingUsage;
  const all = unique([...comingUsage, ...future]).sort((left, right) => left - right);
  return all.filter((_, index) => index < MAX_COMING_USAGE || index === all.length - 1);
}
