import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import type { InputReview } from '../../../platform/input-review.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { averageLength, HOUR } from '../../../platform/time/duration.js';
import { formatInstant, type Instant } from '../../../platform/time/instant.js';
import { catalogOf } from '../catalog/client.js';
import { lockCustomer } from '../customers/save.js';
import { evaluateOne } from './evaluate.js';
import { readRow } from './read.js';
import type { EntitlementKey, EntitlementRow } from './tables.js';
import type { RecurrenceInput } from './types.js';

// What the mutations that change an entitlement have in common.

export const DEFAULT_PRIORITY = 1;
const MAX_PRIORITY = 255;
/** Bounds the replay that something backdated causes. */
const MAX_PAST_INTERVALS = 1000;

export interface RunningPeriod {
  row: EntitlementRow;
  now: Instant;
  periodStart: Instant;
}

/** Locks the customer, and refuses unless Tollgraph is metering the feature for it now. */
export async function lockMetered(
  runtime: Runtime,
  tx: Transaction,
  key: EntitlementKey,
): Promise<RunningPeriod> {
  await lockCustomer(tx, key.customerKey);
  const { row, at, last, value } = await evaluateOne(runtime, tx, await readRow(runtime, tx, key));
  const { periodStart } = last.closing;
  if (periodStart !== null) return { row, now: at, periodStart };
  const field = ['input', 'featureKey'];
  const pool = (await catalogOf(runtime, tx)).poolOf(key.featureKey);
  if (pool) throw rejection('INVALID', field, paidByPool(key.featureKey, pool.key));
  const what = `\`${key.customerKey}\` has`;
  throw value.type === null
    ? rejection('NOT_FOUND', field, `${what} no entitlement to \`${key.featureKey}\`.`)
    : rejection('INVALID', field, `${what} \`${key.featureKey}\`, but Tollgraph keeps no balance of it.`);
}

export function paidByPool(featureKey: string, poolKey: string): string {
  return `The credit pool \`${poolKey}\` pays for \`${featureKey}\`, which has no balance of its own. Name the pool.`;
}

export function reviewKey(review: InputReview, { featureKey }: EntitlementKey): void {
  review.name('featureKey', featureKey);
}

export function reviewPriority(review: InputReview, field: string, priority: number): void {
  review.check(priority >= 1 && priority <= MAX_PRIORITY, field, `A priority is from 1 to ${MAX_PRIORITY}.`);
}

/** `elapsed` is how long ago the thing that recurs started. */
export function reviewRecurrence(
  review: InputReview,
  recurrence: RecurrenceInput | null | undefined,
  elapsed: number,
): void {
  if (!recurrence) return;
  const length = averageLength(recurrence.interval);
  review.check(length >= HOUR, 'interval', 'An interval is at least one hour.');
  review.check(
    length < HOUR || elapsed <= MAX_PAST_INTERVALS * length,
    'interval',
    `It can start at most ${MAX_PAST_INTERVALS} intervals ago.`,
  );
}

/** Closed usage periods stay closed. */
export function reviewNotBefore(review: InputReview, field: string, at: Instant, periodStart: Instant): void {
  review.check(
    at >= periodStart,
    field,
    `\`${field}\` can't be before the current usage period, which began at ${formatInstant(periodStart)}.`,
  );
}
