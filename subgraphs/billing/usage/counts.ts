import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { type Decimal, ZERO } from '../../../platform/money/decimal.js';
import { EARLIEST_INSTANT, type Instant } from '../../../platform/time/instant.js';
import { customerLocks } from '../customers/locks.js';
import type { UsageWindows } from './measure.js';
import { tallyAt } from './rollups/tally.js';
import { walkRollups } from './rollups/walk.js';
import { addToRollups } from './rollups/write.js';
import { countSeriesId } from './series/series.js';

// The history of how many items a customer has held of a feature. Nothing is decided or billed by it.

export interface CountChange {
  customerKey: string;
  featureKey: string;
  by: number;
  at: Instant;
}

export function recordCountChanges(tx: Transaction, changes: readonly CountChange[]): Promise<void> {
  return addToRollups(
    tx,
    changes.map(({ customerKey, featureKey, by, at }) => ({
      seriesId: countSeriesId(featureKey),
      aggregation: 'SUM',
      subject: customerKey,
      labels: {},
      tally: tallyAt(at, String(by)),
    })),
    ({ subject }) => customerLocks.of(subject),
  );
}

/** The number held at the end of each window. Null if the customer had never held one by then. */
export async function countsAtEnds(
  reader: Reader,
  { customerKey, featureKey, windows }: UsageWindows,
): Promise<Decimal[] | null> {
  const changes = new Map<number, Decimal>();
  const ends = windows.slice(1);
  await walkRollups(reader, [
    {
      seriesId: countSeriesId(featureKey),
      subject: customerKey,
      sink: {
        windows: [EARLIEST_INSTANT, ...ends],
        add: (window, { value }) => changes.set(window, (changes.get(window) ?? ZERO).plus(value)),
      },
    },
  ]);
  let held = ZERO;
  return changes.size === 0 ? null : ends.map((_, window) => (held = held.plus(changes.get(window) ?? ZERO)));
}
