import { isPresent } from '../../../../platform/collections.js';
import type { Origin } from '../../../../platform/ids.js';
import type { Instant, Period } from '../../../../platform/time/instant.js';
import type { Lifecycle } from '../../../../providers/facts/billing.js';
import { onceStarted, scheduledStart, type SubscriptionTerms } from '../../records/subscriptions/standing.js';
import { isFree } from '../../records/subscriptions/plans.js';
import { merged } from '../engine/spans.js';
import { endOfAccess, type MirrorContext, NEVER_STARTED, withinGrace } from '../sources/mirrored.js';
import { endedAt } from '../sources/stored.js';

/**
 * When a subscription keeps the default plan away. It comes from the terms wherever they give the dates, so the
 * order of deliveries does not matter. A provider's own free plan, which Clerk gives everyone, does not count.
 */
export function heldPeriods(
  provider: Origin,
  terms: SubscriptionTerms,
  before: readonly Period[],
  context: MirrorContext,
): Period[] {
  if (provider === 'NATIVE')
    return merged(periodsOf({ ...terms, startsAt: terms.startedAt }, before, context));
  const counted = terms.items.filter((item) => !isFree(item) || context.planOf(item));
  if (terms.followsItems)
    return merged(counted.flatMap(({ lifecycle }) => periodsOf(lifecycle ?? terms, before, context)));
  const isOnlyFree = counted.length === 0 && terms.items.length > 0;
  // The terms do not say when it changed to something free.
  return isOnlyFree ? endedAt(before, context.now) : merged(periodsOf(terms, before, context));
}

function periodsOf(
  reported: Lifecycle,
  before: readonly Period[],
  { now, grace }: Omit<MirrorContext, 'planOf'>,
): Period[] {
  const life = onceStarted(reported);
  const stated = [life.startedAt, life.currentPeriod?.from].filter(isPresent);
  // What the provider calls active gives access, even if its clock is ahead of ours.
  const earliest = (candidates: Instant[]): Instant => Math.min(now, ...candidates);
  const from =
    scheduledStart(reported) ?? earliest(stated.length > 0 ? stated : before.map((period) => period.from));
  const to = endOfAccess(life, now, grace);
  if (to !== -Infinity) return [{ from, to }];

  // It has stopped and the provider does not say when, so it counts until that was first heard.
  const hasRun =
    ['PAUSED', 'ENDED'].includes(life.status) && !NEVER_STARTED.includes(life.providerStatus ?? '');
  const known = before.filter((period) => (period.to ?? Infinity) > from);
  const ran = known.length > 0 || !hasRun ? known : [{ from, to: null }];
  return endedAt(ran, withinGrace(life, now, grace)).map((period) => ({
    ...period,
    from: Math.max(from, period.from),
  }));
}
