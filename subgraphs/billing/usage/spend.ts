import type { Transaction } from '../../../platform/database/transaction.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { customerLocks } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import type { CreditCost } from './credit-pools/costs.js';
import { announceUsage, ANY_METER } from './hooks.js';
import { tallyAt } from './rollups/tally.js';
import { COST_LABEL, type Labels, MEMBER_LABEL } from './rollups/tree.js';
import { addToRollups, type Entry } from './rollups/write.js';
import { spendSeriesId } from './series/series.js';

/** Usage of one feature alone. It must have a SUM or a COUNT meter, or be a credit pool. */
export interface Spend {
  customerKey: string;
  featureKey: string;
  amount: DecimalText;
  at: Instant;
  /** Makes it usage of that credit pool too. */
  creditCost: CreditCost | null;
  /** Makes it the credit pool's alone. */
  isPoolOnly?: boolean;
}

/** Counts the spends as usage from now on, within `tx` too. Telling repeats apart is the caller's job. */
export async function recordSpends(
  runtime: Runtime,
  tx: Transaction,
  catalog: Catalog,
  spends: readonly Spend[],
): Promise<void> {
  if (spends.length === 0) return;
  await lockCustomer(tx, ...spends.map(({ customerKey }) => customerKey));
  await addToRollups(tx, spends.flatMap(entriesOf), ({ subject }) => customerLocks.of(subject));
  await announceUsage(
    runtime,
    tx,
    spends.map(({ customerKey, featureKey, at }) => ({
      customerKey,
      meterSlug: catalog.feature(featureKey)?.meterSlug ?? ANY_METER,
      featureKey,
      earliest: at,
      latest: at,
    })),
  );
}

function entriesOf({ customerKey, featureKey, amount, at, creditCost, isPoolOnly }: Spend): Entry[] {
  const entry = (key: string, labels: Labels): Entry => ({
    seriesId: spendSeriesId(key),
    aggregation: 'SUM',
    subject: customerKey,
    labels,
    tally: tallyAt(at, amount),
  });
  const own = entry(featureKey, {});
  if (!creditCost) return [own];
  const pool = entry(creditCost.poolKey, { [MEMBER_LABEL]: featureKey, [COST_LABEL]: creditCost.cost });
  return isPoolOnly ? [pool] : [own, pool];
}
