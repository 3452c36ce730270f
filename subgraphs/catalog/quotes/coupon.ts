import { LRUCache } from 'lru-cache';
import { RequestError } from '../../../platform/errors.js';
import { type CatalogCoupon, isOpenAt } from '../../../platform/pricing/coupons.js';
import { type Context, defineLoader } from '../../../platform/subgraph/context.js';
import { MINUTE } from '../../../platform/time/duration.js';
import { seesWholeCatalog } from '../access.js';
import { CouponUseDocument } from '../operations.generated.js';
import { loadCatalog } from '../snapshot/queries.js';

/** Anyone may ask for a quote, so without a limit it would tell them every code. */
const WRONG_CODES_PER_MINUTE = 10;

function recentMisses(): LRUCache<string, { count: number }> {
  return new LRUCache({ maxSize: 100_000, sizeCalculation: () => 1, ttl: MINUTE });
}

/** The coupon with a `couponKey`, if it can be redeemed. One code is one try, however many plans it is tried on. */
export const loadOpenCoupon = defineLoader<string, CatalogCoupon | null>(async (context, codes) => {
  const catalog = await loadCatalog(context);
  const found = codes.map((code) => catalog.coupon(code));
  if (!seesWholeCatalog(context)) spendTries(context, found);
  return Promise.all(
    found.map(async (coupon) => (coupon && (await isOpen(context, coupon)) ? coupon : null)),
  );
});

/** Past the limit a right code is refused too, or the refusal itself would tell the two apart. */
function spendTries({ runtime, origin }: Context, found: readonly (CatalogCoupon | null)[]): void {
  const [misses, address] = [runtime.use(recentMisses), origin.address ?? ''];
  const recent = misses.get(address) ?? { count: 0 };
  const hasRoom = recent.count + found.length <= WRONG_CODES_PER_MINUTE;
  if (!hasRoom) throw new RequestError('RATE_LIMITED', 'Too many coupon codes were tried. Wait a minute.');
  recent.count += found.filter((coupon) => !coupon).length;
  if (recent.count > 0 && !misses.has(address)) misses.set(address, recent);
}

async function isOpen({ runtime }: Context, coupon: CatalogCoupon): Promise<boolean> {
  if (!isOpenAt(coupon, runtime.clock.now())) return false;
  if (coupon.maxRedemptions === null) return true;
  const { couponRedemptions } = await runtime.peers.request('billing', CouponUseDocument, {
    code: coupon.code,
  });
  return (couponRedemptions?.totalCount ?? 0) < coupon.maxRedemptions;
}
