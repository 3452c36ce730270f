import type { JsonObject } from '../../../platform/json.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import {
  writeAddon,
  writeCoupon,
  writeFeature,
  writeMeter,
  writePack,
  writePlan,
} from '../../../platform/pricing/document/write.js';
import type { Budget } from '../../../platform/subgraph/cost/budget.js';
import { sizeOf } from '../../../platform/subgraph/cost/size.js';
import type { Instant } from '../../../platform/time/instant.js';
import { exportedCoupon } from '../coupons/export.js';

const CHARACTERS_WRITTEN_PER_UNIT = 50;

/** All that is in use now. Applying it here changes nothing, and applying it elsewhere makes the same catalog. */
export async function exportDocument(budget: Budget, catalog: Catalog, now: Instant): Promise<JsonObject> {
  const { meters, features, addons, plans, packs, coupons } = catalog;
  const written = async <Item>(
    items: readonly Item[],
    write: (item: Item) => JsonObject,
  ): Promise<JsonObject[]> => {
    const entries: JsonObject[] = [];
    for (const item of items) {
      await budget.spend(sizeOf(item) / CHARACTERS_WRITTEN_PER_UNIT);
      entries.push(write(item));
    }
    return entries;
  };
  const [packsOnSale, openCoupons] = [
    packs.allActive(now),
    coupons.flatMap((coupon) => (coupon.archivedAt === null && exportedCoupon(coupon, catalog, now)) || []),
  ];
  return {
    meters: await written(
      meters.filter(({ archivedAt }) => archivedAt === null),
      writeMeter,
    ),
    features: await written(
      features.filter(({ archivedAt }) => archivedAt === null),
      writeFeature,
    ),
    addons: await written(addons.allActive(now), writeAddon),
    plans: await written(plans.allActive(now), writePlan),
    ...(packsOnSale.length > 0 && { packs: await written(packsOnSale, writePack) }),
    ...(openCoupons.length > 0 && { coupons: await written(openCoupons, writeCoupon) }),
  };
}
