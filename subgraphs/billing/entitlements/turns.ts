import type { Transaction } from '../../../platform/database/transaction.js';
import { ZERO } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { isAdditive } from './engine/replay.js';
import type { Turn } from './engine/timeline.js';
import { evaluateOne } from './evaluate.js';
import { rewound } from './rewind.js';
import type { EntitlementRow } from './tables.js';

/**
 * Places a change by hand after the earlier ones at its instant. Unless the caller has dated it, it also
 * follows the usage acknowledged at that instant. Undefined if there is nothing to follow.
 */
export async function nextTurn(
  runtime: Runtime,
  tx: Transaction,
  row: EntitlementRow,
  now: Instant,
  effectiveAt: Instant | null | undefined,
): Promise<Turn | undefined> {
  const at = effectiveAt ?? now;
  const aggregation = (await catalogOf(runtime, tx)).aggregationOf(row.featureKey);
  // Distinct values and levels can't be split into a part before and a part after.
  if (at > now || !aggregation || !isAdditive(aggregation)) return undefined;

  const start = row.checkpoint.at <= at ? row : await rewound(runtime, tx, row, at + 1);
  const { opening, usage } = (await evaluateOne(runtime, tx, start, { at, cuts: [at] })).last;
  const usedSince = effectiveAt == null ? usage : ZERO;
  if (!opening.turn && usedSince.isZero()) return undefined;
  return {
    ordinal: (opening.turn?.ordinal ?? 0) + 1,
    usedBefore: usedSince.plus(opening.turn?.usedBefore ?? ZERO).toFixed(),
  };
}
