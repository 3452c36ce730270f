import { isDeepStrictEqual } from 'node:util';
import { groupBy, unique } from '../../../../platform/collections.js';
import type { CatalogPlan } from '../../../../platform/pricing/plans.js';
import { addDuration, type Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Lifecycle } from '../../../../providers/facts/billing.js';
import {
  accessEnd,
  onceStarted,
  scheduledStart,
  type ItemTerms,
  type SubscriptionTerms,
} from '../../records/subscriptions/standing.js';
import { seatsOf } from '../../records/subscriptions/plans.js';
import { usagePeriodAt } from '../engine/periods.js';
import type { StoredSource } from '../tables.js';
import { withLargerPast } from './larger-past.js';
import { splitBySeats, withUnlimitedPast } from './mirrored-past.js';
import { accessStart, usagePeriodFor } from './provider-periods.js';
import { endedAt } from './stored.js';
import { termsOfTemplate } from './templates.js';

export interface MirrorContext {
  now: Instant;
  grace: Duration;
  planOf(item: ItemTerms): CatalogPlan | null;
}

/** The providers' words for something that ended without ever having given access. */
export const NEVER_STARTED = ['abandoned', 'incomplete_expired'];
/** Bounds the replay for a subscription that is old when we first hear of it. */
const MAX_PAST_PERIODS = 1000;

/**
 * The sources that a mirrored subscription gives. A provider tells only how things stand, so closed usage
 * periods stay as they are in `held`: a downgrade must not charge last year's usage to a top-up.
 */
export function mirroredSources(
  terms: SubscriptionTerms,
  held: readonly StoredSource[],
  context: MirrorContext,
): StoredSource[] {
  const heldByItem = groupBy(
    held.filter((source) => source.terms.type === 'METERED'),
    ({ itemId }) => itemId,
  );
  const current = terms.items.flatMap((item) => {
    const own = heldByItem.get(item.id) ?? [];
    const sources = itemSources(item, item.lifecycle ?? terms, own, context);
    return item.lifecycle || own.length > 0 ? sources : joining(sources, held, context.now);
  });
  const removed = [...heldByItem]
    .filter(([itemId]) => !terms.items.some(({ id }) => id === itemId))
    .flatMap(([, sources]) => continued(sources, [], terms, context.now));
  const periodStartOf = ({ itemId }: StoredSource): Instant =>
    (terms.items.find(({ id }) => id === itemId)?.lifecycle ?? terms).currentPeriod?.from ?? -Infinity;
  const given = withLargerPast([...removed, ...current], held, context.now);
  return withUnlimitedPast(given, held, periodStartOf, context.now);
}

/** A new item has only its subscription's dates, but must not add to periods that other items have covered. */
function joining(sources: StoredSource[], held: readonly StoredSource[], now: Instant): StoredSource[] {
  return sources.map((source) =>
    held.some(({ featureKey }) => featureKey === source.featureKey)
      ? { ...source, from: runningSince(source, now) }
      : source,
  );
}

/** The latest that an ended lifecycle's access can have run: `end`, or before that the end of an unpaid grace. */
export function withinGrace({ unpaidSince }: Lifecycle, end: Instant, grace: Duration): Instant {
  return unpaidSince === undefined ? end : Math.min(end, addDuration(unpaidSince, grace));
}

/** Like `accessEnd`, but what has ended gave access until it did, or until its grace ran out. */
export function endOfAccess(life: Lifecycle, now: Instant, grace: Duration): Instant | null {
  const hasEnded =
    life.status === 'ENDED' &&
    (life.endsAt ?? Infinity) <= now &&
    !NEVER_STARTED.includes(life.providerStatus ?? '');
  return hasEnded ? withinGrace(life, life.endsAt ?? now, grace) : accessEnd(life, grace);
}

function itemSources(
  item: ItemTerms,
  reported: Lifecycle,
  held: StoredSource[],
  context: MirrorContext,
): StoredSource[] {
  const { now, grace } = context;
  // A scheduled item's sources are stored ahead, so that its start waits for no timer.
  const [startsAt, life] = [scheduledStart(reported), onceStarted(reported)];
  const end = endOfAccess(life, now, grace);
  // It gives no access, and the provider does not say since when.
  if (end === -Infinity) return endedAt(held, withinGrace(life, now, grace));

  const start = startsAt ?? accessStart(life) ?? held[0]?.since ?? now;
  const plan = context.planOf(item);
  // The provider runs the trial, so its word decides the phase, and not the catalog's durations.
  const phase = plan?.phases.at(life.status === 'TRIALING' ? 0 : -1);
  const given = (phase?.rateCards ?? []).flatMap((card) => {
    const { featureKey, entitlementTemplate, billingCadence } = card;
    if (!plan || featureKey === null || entitlementTemplate === null) return [];
    const source: StoredSource = {
      kind: 'SUBSCRIPTION',
      itemId: item.id,
      featureKey,
      terms: termsOfTemplate(
        entitlementTemplate,
        billingCadence ?? plan.billingCadence,
        start,
        card.perSeat ? seatsOf(item) : 1,
      ),
      // What the provider calls active gives access, even if its clock is ahead of ours.
      from: startsAt ?? Math.min(start, now),
      to: end,
      since: life.startedAt ?? start,
      startsAfresh: true,
      ...(card.perSeat && { seats: seatsOf(item) }),
    };
    return [onProviderPeriods(source, item, life, now)];
  });

  return unique([...held, ...given].map(({ featureKey }) => featureKey)).flatMap((featureKey) => {
    const ofFeature = (source: StoredSource): boolean => source.featureKey === featureKey;
    return endedAt(continued(held.filter(ofFeature), given.filter(ofFeature), life, now), end);
  });
}

function onProviderPeriods(
  source: StoredSource,
  item: ItemTerms,
  life: Lifecycle,
  now: Instant,
): StoredSource {
  const { terms } = source;
  if (terms.type !== 'METERED' || !terms.usagePeriod) return source;
  const { interval, anchor } = terms.usagePeriod;
  return {
    ...source,
    from: Math.max(source.from, addDuration(now, interval, -MAX_PAST_PERIODS)),
    terms: { ...terms, usagePeriod: usagePeriodFor(life, anchor, item.billingCadence, interval) },
  };
}

/** One feature's sources: those held, up to the start of the running usage period, and then the one given. */
function continued(
  held: StoredSource[],
  [given]: StoredSource[],
  life: Lifecycle,
  now: Instant,
): StoredSource[] {
  const latest = held.at(-1);
  if (!latest) return given ? [given] : [];
  if (given?.terms.type !== 'METERED') {
    const cut = Math.min(now, Math.max(life.currentPeriod?.from ?? -Infinity, runningSince(latest, now)));
    return [...endedAt(held, cut), ...(given ? [{ ...given, from: Math.max(given.from, cut) }] : [])];
  }

  const cut = runningSince(given, now);
  const past = endedAt(held, cut);
  const previous = past.at(-1);
  const [first = given, ...later] = splitBySeats({ ...given, from: cut }, held, now);
  return previous?.to === cut &&
    isDeepStrictEqual(previous.terms, first.terms) &&
    previous.seats === first.seats
    ? [...past.slice(0, -1), { ...previous, to: first.to }, ...later]
    : [...past, first, ...later];
}

/** The start of the source's last usage period so far. */
function runningSince({ terms, from, to }: StoredSource, now: Instant): Instant {
  if (terms.type !== 'METERED' || !terms.usagePeriod) return from;
  return Math.max(from, usagePeriodAt(terms.usagePeriod, Math.min(now, (to ?? Infinity) - 1)).from);
}
