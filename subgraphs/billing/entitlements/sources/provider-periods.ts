import { isPresent } from '../../../../platform/collections.js';
import { averageLength, DAY, type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Lifecycle } from '../../../../providers/facts/billing.js';
import type { UsagePeriod } from '../engine/timeline.js';

/** How far a provider's period may be from an interval and still be one of it, as 28 or 31 days are a month. */
const TOLERANCE = 0.15;

/**
 * When an item began to give access. A provider may make it ahead of time, as Clerk does for a downgrade,
 * so a start that leaves no room for an earlier period does not count.
 */
export function accessStart({ startedAt, currentPeriod }: Lifecycle): Instant | null {
  if (!currentPeriod || startedAt === null) return currentPeriod?.from ?? startedAt;
  const { from, to } = currentPeriod;
  const length = to === null ? 30 * DAY : to - from;
  return from - startedAt >= length * (1 - TOLERANCE) ? startedAt : from;
}

/**
 * Usage periods that fall in with the provider's billing periods. Where it can, it keeps one anchor through
 * every renewal, which also carries the 31st across February.
 */
export function usagePeriodFor(
  life: Lifecycle,
  start: Instant,
  billingCadence: Duration | null,
  interval: Duration,
): UsagePeriod {
  const { from, to } = life.currentPeriod ?? { from: start, to: null };
  const ratio = to === null || to <= from ? 0 : (to - from) / averageLength(interval);
  const isBilledAlike = billingCadence !== null && averageLength(billingCadence) === averageLength(interval);
  const isOnePeriod = ratio > 0 && ratio <= 1 + TOLERANCE && (isBilledAlike || ratio >= 1 - TOLERANCE);
  if (!isOnePeriod && ratio > 0 && ratio < 1) return { interval, anchor: start };

  const anchor = [start, life.trialEndsAt, from, to].filter(isPresent).find((candidate) => {
    const period = periodAt(candidate, interval, from);
    return period.from === from && (!isOnePeriod || period.to === to);
  });
  return anchor === undefined && to !== null
    ? { interval, anchor: from, stated: { from, to } }
    : { interval, anchor: anchor ?? from };
}
