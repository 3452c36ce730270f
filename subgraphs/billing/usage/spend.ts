import type { Transaction } from '../../../platform/database/transaction.js';
import type { DecimalText } from '../../../platform/money/decimal.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { customerLocks } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import { announceUsage } from './hooks.js';
import { tallyAt } from './rollups/tally.js';
import { addToRollups } from './rollups/write.js';
import { spendSeriesId } from './series/series.js';

/** Usage of one feature alone. Its meter must be a SUM or a COUNT. */
export interface Spend {
  customerKey: string;
  featureKey: string;
  meterSlug: string;
  amount: DecimalText;
  at: Instant;
}

/** Counts the spends as usage from now on, within `tx` too. Telling repeats apart is the caller's job. */
export async function recordSpends(
  runtime: Runtime,
  tx: Transaction,
  spends: readonly Spend[],
): Promise<void> {
  await lockCustomer(tx, ...spends.map(({ customerKey }) => customerKey));
  await addToRollups(
    tx,
    spends.map(({ customerKey, featureKey, amount, at }) => ({
      seriesId: spendSeriesId(featureKey),
      aggregation: 'SUM',
      subject: customerKey,
      labels: {},
      tally: tallyAt(at, amount),
    })),
    ({ subject }) => customerLocks.of(subject),
  );
  await announceUsage(
    runtime,
    tx,
    spends.map(({ customerKey, meterSlug, featureKey, at }) => ({
      customerKey,
      meterSlug,
      featureKey,
      earliest: at,
      latest: at,
    })),
  );
}
