import { groupBy, unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime.js';
import { type Instant, LATEST_INSTANT } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { lockCustomer } from '../customers/save.js';
import type { UsageTouch } from '../usage/touch.js';
import { isMetered } from './engine/timeline.js';
import { readRows } from './read.js';
import { saveForReview } from './review.js';
import { recompute } from './save.js';
import { type EntitlementRow, idOf } from './tables.js';

const MAX_COMING_USAGE = 16;

/** Corrects the checkpoints that new usage falls behind, and has the new balances announced. */
export async function onUsage(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  const catalog = await catalogOf(runtime);
  // A spend is never late, and `entitlementConsume` has seen to the rest.
  const touched = touches
    .filter(({ featureKey }) => featureKey === undefined)
    .flatMap((touch) =>
      catalog.featuresOf(touch.meterSlug).map(({ key }) => ({ ...touch, featureKey: key })),
    );
  if (touched.length === 0) return;

  await lockCustomer(tx, ...unique(touched.map(({ customerKey }) => customerKey)));
  const byEntitlement = groupBy(touched, idOf);
  const keys = [...byEntitlement.values()].flatMap((group) => group.slice(0, 1));
  for (const row of await readRows(tx, keys)) {
    const stamps = (byEntitlement.get(idOf(row)) ?? []).flatMap(({ earliest, latest }) => [earliest, latest]);
    const earliest = Math.min(...stamps);
    if (row.timeline.sources.some(isMetered)) {
      const comingUsage = withComing(row, stamps, runtime.clock.now());
      if (row.reviewAt === null || comingUsage !== row.comingUsage)
        await saveForReview(runtime, tx, { ...row, comingUsage });
    }
    // A checkpoint holds the usage before its instant, so one at `earliest` itself is still right.
    if (earliest < row.checkpoint.at) await recompute(runtime, tx, row, earliest + 1);
  }
}

/** Keeps the soonest few and the very last, so that the final balance is always announced. */
function withComing({ comingUsage }: EntitlementRow, stamps: readonly Instant[], now: Instant): Instant[] {
  const future = stamps.filter((stamp) => stamp > now && stamp < LATEST_INSTANT);
  if (future.length === 0) return comingUsage;
  const all = unique([...comingUsage, ...future]).sort((left, right) => left - right);
  return all.filter((_, index) => index < MAX_COMING_USAGE || index === all.length - 1);
}
