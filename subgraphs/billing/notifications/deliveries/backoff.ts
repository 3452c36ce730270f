import type { Instant } from '../../../../platform/time/instant.js';
import type { Attempt, DeliveryRow } from './tables.js';

const KEPT_ATTEMPTS = 50;
/** Keeps what failed together from coming back together. */
const JITTER = 0.1;

/** The delivery after an attempt. `luck` is from 0 to 1, and moves the next delay by up to a tenth either way. */
export function afterAttempt(
  delivery: DeliveryRow,
  attempt: Attempt,
  delaysMs: readonly number[],
  now: Instant,
  luck: number,
): DeliveryRow {
  const recorded = { ...delivery, attempts: [...delivery.attempts, attempt].slice(-KEPT_ATTEMPTS) };
  if (attempt.succeeded) return { ...recorded, status: 'SUCCEEDED', nextAttemptAt: null };
  if (delivery.status !== 'PENDING') return recorded;
  const delay = delaysMs[delivery.failures];
  const failures = delivery.failures + 1;
  return delay === undefined
    ? { ...recorded, failures, status: 'FAILED', nextAttemptAt: null }
    : { ...recorded, failures, nextAttemptAt: now + Math.round(delay * (1 + JITTER * (2 * luck - 1))) };
}
