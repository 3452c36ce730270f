import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CouponDefinition } from '../../../platform/pricing/coupons.js';
import type { Place } from '../../../platform/pricing/document/place.js';

/** Checks a coupon against the plans that it names. One version in its currency is enough. */
export function checkCoupon({ planKeys, currency }: CouponDefinition, place: Place, catalog: Catalog): void {
  planKeys.forEach((key, index) => {
    const [versions, keyPlace] = [catalog.plans.of(key), place.at('planKeys', index)];
    if (versions.length === 0) keyPlace.report(`There is no plan "${key}".`, 'NOT_FOUND');
    else if (planKeys.indexOf(key) < index)
      keyPlace.report(`The plan "${key}" is listed twice.`, 'DUPLICATE');
    else if (
      currency &&
      place.at('currency').isReadable &&
      !versions.some((plan) => plan.currency === currency)
    )
      keyPlace.report(`The coupon is in ${currency}, and the plan "${key}" is not.`, 'CONFLICT');
  });
}
