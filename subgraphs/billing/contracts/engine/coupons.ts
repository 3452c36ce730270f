import { type CouponDefinition, coversPlan } from '../../../../platform/pricing/coupons.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type AppliedCoupon, type Contract, type CouponTerms, FOREVER } from './contract.js';
import { billingPeriodAt, trialEndOf } from './periods.js';
import { termEnd } from './term.js';

// Which coupon a subscription has, and for which of its billing periods. `coupon-postings.ts` has the amounts.

/** One billing period of a coupon. */
export interface CouponPeriod {
  coupon: AppliedCoupon;
  /** When it began, in whichever subscription. */
  since: Instant;
}

/** The new coupon ends any other at `from`. */
export function withCoupon(contract: Contract, definition: CouponDefinition, from: Instant): Contract {
  const { code, name, percentOff, amountOff, currency, planKeys, duration } = definition;
  const periods = duration === 'ONCE' ? 1 : definition.periods;
  const terms = { code, name, percentOff, amountOff, currency, planKeys, periods };
  const coupon = { ...terms, from, to: FOREVER, periodsOver: 0, runningSince: null };
  return { ...contract, coupons: [...(withoutCoupon(contract, from).coupons ?? []), coupon] };
}

/** What began before `at` keeps its discount. */
export function withoutCoupon(contract: Contract, at: Instant): Contract {
  const coupons = contract.coupons
    ?.filter(({ from }) => from < at)
    .map((coupon) => ({ ...coupon, to: Math.min(coupon.to, at) }));
  return { ...contract, coupons: coupons?.length ? coupons : undefined };
}

/** A custom plan has no key, so only a coupon for every plan covers it. */
export function coversContract(
  coupon: Pick<CouponTerms, 'currency' | 'planKeys'>,
  { plan, currency }: Contract,
): boolean {
  return coversPlan(coupon, { key: plan?.key ?? '', currency });
}

/** The coupon that discounts what begins at `at`. None does in a trial. */
export function couponPeriodAt(contract: Contract, at: Instant): CouponPeriod | null {
  const coupon = contract.coupons?.findLast(({ from }) => from <= at);
  if (!coupon || at < couponStart(contract, coupon) || isOver(contract, coupon, at)) return null;
  const { from } = billingPeriodAt(renewing(contract), at);
  return { coupon, since: from <= coupon.from ? (coupon.runningSince ?? coupon.from) : from };
}

/** Whether the billing period in which `from` lies is over at `at`, had the contract gone on. */
export function isPeriodOver(contract: Contract, from: Instant, at: Instant): boolean {
  return billingPeriodAt(renewing(contract), from).to <= at;
}

/** The newest coupon, unless it is over. It may not have begun. */
export function heldCoupon(contract: Contract, at: Instant): AppliedCoupon | null {
  const coupon = contract.coupons?.at(-1);
  return coupon && !isOver(contract, coupon, at) ? coupon : null;
}

/** When its first period in this subscription begins. */
export function couponStart(contract: Contract, { from }: AppliedCoupon): Instant {
  return Math.max(from, trialEndOf(contract) ?? from);
}

/** The ends of its periods in this subscription, as far as `through`. None if it lasts forever. */
export function periodEndsOf(contract: Contract, coupon: AppliedCoupon, through = FOREVER): Instant[] {
  const ends: Instant[] = [];
  let at = couponStart(contract, coupon);
  while (coupon.periods !== null && coupon.periodsOver + ends.length < coupon.periods && at < through) {
    at = billingPeriodAt(renewing(contract), at).to;
    if (at <= through) ends.push(at);
  }
  return ends;
}

/** `next`, with what is left of the coupon of `ended`, if that covers its plan. */
export function keepingCoupon(ended: Contract, next: Contract): Contract {
  const at = next.startsAt;
  const coupon = heldCoupon(ended, at);
  if (!coupon || !coversContract(coupon, next)) return next;
  // One that waits for the next cycle is not spent on the rest of this one, which keeps the coupon that it had.
  const from = coupon.from > at ? termEnd(next, at) : at;
  if (from > at && from <= coupon.from) {
    const before = keepingCoupon({ ...ended, coupons: ended.coupons?.slice(0, -1) }, next);
    return { ...next, coupons: [...(withoutCoupon(before, from).coupons ?? []), { ...coupon, from }] };
  }

  const running = couponPeriodAt(ended, at);
  const cutSince = running?.coupon === coupon && running.since < at ? running.since : null;
  // Otherwise going back and forth between weeks and months would make one period last for ever.
  const goesOn =
    cutSince !== null &&
    trialEndOf(next) === null &&
    periodAt(next.anchor, next.billingCadence, at).from <= cutSince;
  const periodsOver =
    coupon.periodsOver + periodEndsOf(ended, coupon, at).length + Number(cutSince !== null && !goesOn);
  if (periodsOver >= (coupon.periods ?? Infinity)) return next;
  return {
    ...next,
    coupons: [{ ...coupon, from: at, to: FOREVER, periodsOver, runningSince: goesOn ? cutSince : null }],
  };
}

function isOver(contract: Contract, coupon: AppliedCoupon, at: Instant): boolean {
  return at >= coupon.to || coupon.periodsOver + periodEndsOf(contract, coupon, at).length === coupon.periods;
}

function renewing(contract: Contract): Contract {
  return { ...contract, endsAt: null };
}
