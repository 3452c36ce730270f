import { type CatalogCoupon, isOpenAt } from '../../../platform/pricing/coupons.js';
import { type Context, defineLoader } from '../../../platform/subgraph/context.js';
import { spendTries } from '../../../platform/subgraph/coupon-tries.js';
import { seesWholeCatalog } from '../access.js';
import { CouponUseDocument } from '../operations.generated.js';
import { loadCatalog } from '../snapshot/queries.js';

/** The coupon with a `couponKey`, if it can be redeemed. One code is one try, however many plans it is tried on. */
export const loadOpenCoupon = defineLoader<string, CatalogCoupon | null>(async (context, codes) => {
  const catalog = await loadCatalog(context);
  const found = codes.map((code) => catalog.coupon(code));
  if (!seesWholeCatalog(context)) spendTries(context.runtime, `address ${context.origin.address}`, found);
  return Promise.all(
    found.map(async (coupon) => (coupon && (await isOpen(context, coupon)) ? coupon : null)),
  );
});

async function isOpen({ runtime }: Context, coupon: CatalogCoupon): Promise<boolean> {
  if (!isOpenAt(coupon, runtime.clock.now())) return false;
  if (coupon.maxRedemptions === null) return true;
  const { couponRedemptions } = await runtime.peers.request('billing', CouponUseDocument, {
    code: coupon.code,
  });
  return (couponRedemptions?.totalCount ?? 0) < coupon.maxRedemptions;
}
