import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import { type CouponDefinition, coversPlan } from '../../../platform/pricing/coupons.js';
import type { Instant } from '../../../platform/time/instant.js';

/** An export holds only the plans on sale, so its coupons name no others. Null if that leaves a coupon none. */
export function exportedCoupon(
  coupon: CouponDefinition,
  { plans }: Catalog,
  now: Instant,
): CouponDefinition | null {
  const planKeys = coupon.planKeys.filter((key) => {
    const plan = plans.active(key, now);
    return plan !== null && coversPlan(coupon, plan);
  });
  return planKeys.length === 0 && coupon.planKeys.length > 0 ? null : { ...coupon, planKeys };
}

/** A document that names the plans that an export would leaves the others alone. */
export function withUnexportedPlans(
  coupon: CouponDefinition,
  before: Catalog,
  now: Instant,
): CouponDefinition {
  const stored = before.coupon(coupon.code);
  const isAsExported =
    stored?.currency === coupon.currency &&
    isDeepStrictEqual(exportedCoupon(stored, before, now)?.planKeys, coupon.planKeys);
  return isAsExported ? { ...coupon, planKeys: stored.planKeys } : coupon;
}
