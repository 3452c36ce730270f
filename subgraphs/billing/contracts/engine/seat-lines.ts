import { unique } from '../../../../platform/collections.js';
import { type Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { apportion } from '../../../../platform/money/money.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { holds } from './contract.js';
import type { FeeStep } from './fees.js';
import type { Entry } from './ledger.js';

// Which seats a line is for. What a fee comes to does not depend on that.

export interface SeatChange {
  /** When the first of them was added or removed. */
  from: Instant;
  count: number;
  note?: string;
}

export interface RemovedSeats extends SeatChange {
  /** How many of them each entry added. The newest seats are the first to go. */
  byEntry: Map<Entry, number>;
}

/** The seats that a fee has beyond those that were billed. Null if it has no more. */
export function seatsAdded(billed: readonly FeeStep[], present: readonly FeeStep[]): SeatChange | null {
  const added = excessOf(present, billed);
  const change = summed(added);
  const counts = unique(added.map(({ count }) => count));
  if (!change || counts.length === 1) return change;
  return { ...change, note: `${Math.min(...counts)} to ${change.count} seats, each for its own time` };
}

/** The seats that were billed and that a fee no longer has. Null if there are none. */
export function seatsRemoved(entries: readonly Entry[], present: readonly FeeStep[]): RemovedSeats | null {
  const all = summed(excessOf(entries.at(-1)?.steps ?? [], present));
  if (!all) return null;
  const kept = countAt(present, all.from);
  const byEntry = new Map<Entry, number>();
  let left = Infinity;
  entries.toReversed().forEach((entry, index, newestFirst) => {
    left = Math.min(left, countAt(entry.steps, all.from));
    const own = left - Math.max(kept, countAt(newestFirst[index + 1]?.steps ?? [], all.from));
    if (own > 0) byEntry.set(entry, own);
  });
  return { ...all, byEntry };
}

/** A credit for seats goes to the entries that charged for them, so each takes back its own tax and coupon. */
export function sharedOut(
  credit: Decimal,
  removed: RemovedSeats | null,
  currency: string,
): Map<Entry, Decimal> {
  const counts = [...(removed?.byEntry ?? [])];
  const shares = apportion(
    credit,
    counts.map(([, count]) => count),
    currency,
  );
  return new Map(counts.map(([entry], index) => [entry, shares[index] ?? ZERO]));
}

/** Those of the removed seats that one invoice charged for. */
export function removedFrom(removed: RemovedSeats | null, invoiceId: string | null): SeatChange | null {
  const [, count] = [...(removed?.byEntry ?? [])].find(([entry]) => entry.invoiceId === invoiceId) ?? [];
  return removed && { from: removed.from, count: count ?? removed.count };
}

/** Each time from which `steps` have more seats than `others`, in order. */
function excessOf(steps: readonly FeeStep[], others: readonly FeeStep[]): SeatChange[] {
  return unique([...steps, ...others].flatMap(({ from, to }) => [from, to]))
    .sort((left, right) => left - right)
    .map((from) => ({ from, count: countAt(steps, from) - countAt(others, from) }))
    .filter(({ count }) => count > 0);
}

function summed(changes: readonly SeatChange[]): SeatChange | null {
  const [first] = changes;
  return first ? { from: first.from, count: Math.max(...changes.map(({ count }) => count)) } : null;
}

function countAt(steps: readonly FeeStep[], at: Instant): number {
  return steps.find((step) => holds(step, at))?.seats ?? 0;
}
