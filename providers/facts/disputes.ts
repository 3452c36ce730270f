import type { Money } from '../../platform/money/money.js';
import type { Fact } from '../../platform/runtime/fact.js';
import type { Instant } from '../../platform/time/instant.js';

export type DisputeStatus = 'OPEN' | 'WON' | 'LOST' | 'UNKNOWN';

/** A buyer's challenge of a payment at their bank. */
export interface DisputeData {
  id: string;
  /** `LOST` wherever the money went back to the buyer. */
  status: DisputeStatus;
  providerStatus: string | null;
  amount: Money | null;
  reason: string | null;
  createdAt: Instant | null;
}

/** A payment may be disputed more than once, so each dispute has a field of its own. */
export type Disputed = Record<`dispute ${string}`, DisputeData>;

/** Of copies from one instant, a decided dispute outranks an open one. */
export function disputeFact(
  paymentId: string,
  dispute: DisputeData,
  objectTime: Instant,
): Fact<'payment', Disputed> {
  const source = `dispute ${dispute.id}` as const;
  const rank = ['UNKNOWN', 'OPEN', 'LOST', 'WON'].indexOf(dispute.status);
  return { kind: 'payment', id: paymentId, source, objectTime, rank, data: { [source]: dispute } };
}

export function disputesOf(payment: Partial<Disputed>): DisputeData[] {
  return Object.entries(payment).flatMap(([name, dispute]) =>
    name.startsWith('dispute ') && dispute ? [dispute] : [],
  );
}

const GRAVEST_FIRST: readonly DisputeStatus[] = ['LOST', 'OPEN', 'UNKNOWN', 'WON'];

/** The dispute that stands for all of a payment's: the gravest, and of those the latest. */
export function disputeOf(payment: Partial<Disputed>): DisputeData | undefined {
  const gravity = ({ status }: DisputeData): number => GRAVEST_FIRST.indexOf(status);
  return disputesOf(payment).sort(
    (left, right) => gravity(left) - gravity(right) || (right.createdAt ?? 0) - (left.createdAt ?? 0),
  )[0];
}
