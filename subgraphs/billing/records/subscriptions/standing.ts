import { compare, isPresent } from '../../../../platform/collections.js';
import { Decimal } from '../../../../platform/money/decimal.js';
import type { CouponValue } from '../../../../platform/pricing/rating/coupon.js';
import { addDuration, type Duration } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type {
  ItemData,
  Lifecycle,
  NextPayment,
  SubscriptionExtras,
  SubscriptionStatus,
} from '../../../../providers/facts/billing.js';

export interface ItemTerms extends ItemData {
  /** The catalog plan of a native item. A mirrored one finds its plan through `planRefs`. */
  planId?: string | null;
  /** Null where the item lives and ends with its subscription. */
  lifecycle: Lifecycle | null;
}

/** All that is known of a subscription. It does not depend on the time. */
export interface SubscriptionTerms extends Lifecycle {
  items: ItemTerms[];
  /** Whether the items decide the subscription's status and access. */
  followsItems: boolean;
  isCollectionPaused?: boolean;
  trialEndNoticeFor?: Instant | null;
  /** What its provider says. Null for a native one with nothing left to charge for. */
  nextPayment?: NextPayment | null;
  /** A native one's seats, if it has ever had more than one. */
  quantity?: number;
  /** A native one's coupon, which may not have begun. */
  couponCode?: string;
  /** What a coupon takes off each of a native one's periods at present. */
  discount?: CouponValue & { billingCadence: Duration };
  extras?: Partial<SubscriptionExtras>;
}

export interface Access {
  status: SubscriptionStatus;
  grantsAccess: boolean;
}

/** What the terms amount to at one instant. */
export interface Standing extends Access {
  /** In the order of `terms.items`. */
  items: Access[];
  /** The index of the item that best stands for the whole subscription, or -1. */
  mainItem: number;
  endsAt: Instant | null;
  /** When time alone will next change any of this. */
  changesAt: Instant | null;
}

/** The status of a subscription that follows its items is the first of these that any item has. */
const PRECEDENCE: readonly SubscriptionStatus[] = [
  'ACTIVE',
  'TRIALING',
  'PAST_DUE',
  'PAUSED',
  'SCHEDULED',
  'INCOMPLETE',
  'UNKNOWN',
  'ENDED',
];

/** When the clock starts it. Null unless it is scheduled, and for a known time. */
export function scheduledStart({ status, startsAt }: Lifecycle): Instant | null {
  return status === 'SCHEDULED' ? (startsAt ?? null) : null;
}

/** What a scheduled lifecycle is from its start on. Any other stays as it is. */
export function onceStarted(life: Lifecycle): Lifecycle {
  const start = scheduledStart(life);
  if (start === null) return life;
  return { ...life, status: (life.trialEndsAt ?? start) > start ? 'TRIALING' : 'ACTIVE' };
}

/** When the access that a lifecycle gives runs out. Null if it has no end yet; -Infinity if it gives none. */
export function accessEnd(life: Lifecycle, grace: Duration): Instant | null {
  if (life.status === 'ACTIVE' || life.status === 'TRIALING') return life.endsAt;
  if (life.status !== 'PAST_DUE') return -Infinity;
  const graceEnd = addDuration(life.pastDueAt ?? life.currentPeriod?.from ?? life.startedAt ?? 0, grace);
  return Math.min(graceEnd, life.endsAt ?? Infinity);
}

function accessAt(reported: Lifecycle, now: Instant, grace: Duration): Access {
  const life = (scheduledStart(reported) ?? Infinity) <= now ? onceStarted(reported) : reported;
  const hasEnded = life.endsAt !== null && life.endsAt <= now;
  return {
    status: hasEnded ? 'ENDED' : life.status,
    grantsAccess: now < (accessEnd(life, grace) ?? Infinity),
  };
}

export function standingAt(terms: SubscriptionTerms, now: Instant, grace: Duration): Standing {
  const lives = terms.items.map(({ lifecycle }) => lifecycle ?? terms);
  const items = lives.map((life) => accessAt(life, now, grace));
  const mainItem = mainItemOf(terms.items, items);
  const moments = (terms.followsItems ? lives : [terms, ...lives]).flatMap((life) => [
    scheduledStart(life),
    life.endsAt,
    accessEnd(life, grace),
  ]);
  const future = moments.filter(isPresent).filter((moment) => moment > now);
  const common = { items, mainItem, changesAt: future.length > 0 ? Math.min(...future) : null };
  if (!terms.followsItems) return { ...common, ...accessAt(terms, now, grace), endsAt: terms.endsAt };

  const status =
    PRECEDENCE.find((candidate) => items.some((item) => item.status === candidate)) ?? terms.status;
  const grantsAccess = items.some((item) => item.grantsAccess);
  const ends = lives
    .filter((_, index) => (grantsAccess ? items[index]?.grantsAccess : items[index]?.status === status))
    .map(({ endsAt }) => endsAt);
  const endsAt = ends.length === 0 ? terms.endsAt : ends.every(isPresent) ? Math.max(...ends) : null;
  return { ...common, status, grantsAccess, endsAt };
}

/** The dearest item that gives access. Failing that, the one nearest to giving it, and the latest. */
function mainItemOf(items: readonly ItemTerms[], access: readonly Access[]): number {
  const ranked = items.map((item, index) => ({
    index,
    grants: Number(access[index]?.grantsAccess),
    precedence: PRECEDENCE.indexOf(access[index]?.status ?? 'UNKNOWN'),
    price: new Decimal(item.price?.amount ?? 0),
    periodStart: item.lifecycle?.currentPeriod?.from ?? 0,
  }));
  ranked.sort(
    (left, right) =>
      right.grants - left.grants ||
      (left.grants ? right.price.comparedTo(left.price) : left.precedence - right.precedence) ||
      compare(right.periodStart, left.periodStart),
  );
  return ranked[0]?.index ?? -1;
}
