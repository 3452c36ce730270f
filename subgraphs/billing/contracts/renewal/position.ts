import { isPresent } from '../../../../platform/collections.js';
import type { Reader } from '../../../../platform/database/reader.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { setTimer } from '../../../../platform/work/timers.js';
import type { Contract } from '../engine/contract.js';
import { nextBoundary } from '../engine/periods.js';
import { trialNoticeAt } from '../engine/terms.js';
import { contractsSince } from '../store.js';
import { billingPositions, type Position } from '../tables.js';

/** Its subject is a customer, so that all which the customer owes at one instant shares an invoice. */
export const BILLING_TIMER = { kind: 'subscription-billing' };

export async function positionOf(reader: Reader, customerKey: string, now: Instant): Promise<Position> {
  const stored = await reader.findOne(billingPositions, { customerKey });
  return (
    stored ?? { customerKey, billedThrough: now, nextBoundary: null, reopenedFrom: null, reopenedDueAt: null }
  );
}

/** The subscriptions that may still owe something. */
export function contractsAt(
  reader: Reader,
  { customerKey, billedThrough, reopenedFrom }: Position,
): Promise<Contract[]> {
  return contractsSince(reader, customerKey, Math.min(billedThrough, reopenedFrom ?? billedThrough));
}

export function boundaryAfter(held: readonly Contract[], after: Instant): Instant | null {
  return earliest(held.map((contract) => nextBoundary(contract, after)));
}

/** When the next invoice may be due. */
export function dueAtOf({ nextBoundary, reopenedDueAt }: Position): Instant | null {
  return earliest([nextBoundary, reopenedDueAt]);
}

/** Stores the position and sets the customer's timer for the next thing that happens to its subscriptions. */
export async function reschedule(
  runtime: Runtime,
  tx: Transaction,
  position: Position,
  now: Instant,
): Promise<void> {
  const held = await contractsSince(tx, position.customerKey, position.billedThrough);
  const nextBoundary = boundaryAfter(held, position.billedThrough);
  // What was left to a boundary must not wait for one that is no longer coming.
  const isStranded = nextBoundary === null && position.reopenedFrom !== null;
  const next = {
    ...position,
    nextBoundary,
    reopenedDueAt: position.reopenedDueAt ?? (isStranded ? now : null),
  };
  const notices = held.map(trialNoticeAt).filter((at) => at !== null && at > now);
  tx.save(billingPositions, next);
  await setTimer(runtime, tx, BILLING_TIMER, position.customerKey, earliest([dueAtOf(next), ...notices]));
}

/** Has the periods from `from` on rated again at `dueAt`, or at the next boundary if that is sooner or `dueAt` is null. */
export async function reopen(
  runtime: Runtime,
  tx: Transaction,
  position: Position,
  { from, dueAt }: { from: Instant; dueAt: Instant | null },
): Promise<void> {
  const reopenedFrom = Math.min(from, position.reopenedFrom ?? from);
  const reopenedDueAt = earliest([dueAt, position.reopenedDueAt]);
  if (reopenedFrom === position.reopenedFrom && reopenedDueAt === position.reopenedDueAt) return;
  const reopened = { ...position, reopenedFrom, reopenedDueAt };
  if (dueAtOf(reopened) === dueAtOf(position) && position.nextBoundary !== null)
    tx.save(billingPositions, reopened);
  else await reschedule(runtime, tx, reopened, runtime.clock.now());
}

function earliest(instants: readonly (Instant | null)[]): Instant | null {
  const present = instants.filter(isPresent);
  return present.length > 0 ? Math.min(...present) : null;
}
