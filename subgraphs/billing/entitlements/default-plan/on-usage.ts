import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf } from '../../catalog/client.js';
import { isCreditPool, metersBehind } from '../../usage/credit-pools/costs.js';
import { ANY_METER, type UsageTouch } from '../../usage/hooks.js';
import { isMetered } from '../engine/timeline.js';
import { presentFor } from '../evaluate.js';
import { readRows } from '../read.js';
import { type EntitlementKey, entitlements, idOf } from '../tables.js';
import { defaultSourcesOf } from './sources.js';

/** A customer's first usage under the default plan makes the row by which its balance is watched and announced. */
export async function makeDefaultRows(
  runtime: Runtime,
  tx: Transaction,
  touches: readonly UsageTouch[],
): Promise<void> {
  const defaults = touches.length > 0 ? await defaultSourcesOf(runtime, tx) : null;
  if (!defaults?.size) return;
  const catalog = await catalogOf(runtime, tx);
  const wanted = new Map<string, EntitlementKey & { meterSlug: string }>();
  for (const [featureKey, sources] of defaults) {
    const last = sources.findLast(isMetered);
    const meters = metersBehind(catalog, featureKey);
    const isPool = isCreditPool(catalog, featureKey);
    for (const { customerKey, ...touch } of last ? touches : []) {
      if (!meters.includes(touch.meterSlug) || touch.earliest >= (last?.to ?? Infinity)) continue;
      const meterSlug = isPool ? ANY_METER : touch.meterSlug;
      wanted.set(idOf({ customerKey, featureKey }), { customerKey, featureKey, meterSlug });
    }
  }
  if (wanted.size === 0) return;

  const customerKeys = unique([...wanted.values()].map(({ customerKey }) => customerKey));
  const watched = await tx.pick(entitlements, ['customerKey', 'featureKey'], {
    customerKey: customerKeys,
    meterSlug: { not: null },
  });
  for (const key of watched) wanted.delete(idOf(key));
  for (const row of await readRows(runtime, tx, [...wanted.values()])) {
    const meterSlug = wanted.get(idOf(row))?.meterSlug ?? null;
    tx.save(entitlements, { ...row, meterSlug, asOf: presentFor(runtime, row) });
  }
}
