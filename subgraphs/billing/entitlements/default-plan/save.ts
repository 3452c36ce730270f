import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Period } from '../../../../platform/time/instant.js';
import { firstDifference } from '../engine/spans.js';
import { isLive } from '../engine/timeline.js';
import { readRows } from '../read.js';
import { recompute } from '../save.js';
import { lockOwned, type SourceOwner } from '../sources/save.js';
import { entitlements, isBlank } from '../tables.js';
import { defaultSourcesOf } from './sources.js';
import { type HoldingRow, holdings } from './tables.js';

/**
 * Changes when an owner gives its customer a plan, and announces what that does to the default plan.
 * Call it before changing the owner's sources, so that events compare with what the customer had.
 */
export async function changeHolding(
  runtime: Runtime,
  tx: Transaction,
  { id, provider, customerKey }: SourceOwner,
  change: (held: Period[]) => Period[],
): Promise<void> {
  const before = (await lockOwned(tx, holdings, id, customerKey)) ?? {
    id,
    customerKey,
    periods: [],
    grantsAccess: false,
  };
  const periods = change(before.periods);
  const now = runtime.clock.now();
  const after = { id, customerKey, periods, grantsAccess: periods.some((period) => isLive(period, now)) };
  if (isDeepStrictEqual(before, after)) return;

  const featureKeys = [...((await defaultSourcesOf(runtime, tx))?.keys() ?? [])];
  const keys = unique([before.customerKey, customerKey]).flatMap((key) =>
    featureKeys.map((featureKey) => ({ customerKey: key, featureKey })),
  );
  for (const row of await readRows(runtime, tx, keys))
    if (isBlank(row)) tx.save(entitlements, { ...row, asOf: now });
  if (periods.length === 0) await tx.delete(holdings, { id });
  else tx.save(holdings, after);

  for (const key of keys) {
    const heldBy = (row: HoldingRow): Period[] => (row.customerKey === key.customerKey ? row.periods : []);
    await recompute(runtime, tx, key, firstDifference(heldBy(before), heldBy(after)), provider);
  }
}
