import { newId } from '../../../platform/ids.js';
import { Catalog, type CatalogSnapshot } from '../../../platform/pricing/catalog.js';
import { type CatalogCoupon, type CouponDefinition, couponKey } from '../../../platform/pricing/coupons.js';
import type {
  Archivable,
  CatalogFeature,
  CatalogMeter,
  FeatureDefinition,
} from '../../../platform/pricing/meters.js';
import type { PackDefinition } from '../../../platform/pricing/packs.js';
import type { AddonDefinition, PlanDefinition } from '../../../platform/pricing/plans.js';
import { withCosts } from '../../../platform/pricing/pools.js';
import type { Instant } from '../../../platform/time/instant.js';
import { VersionEditor } from '../versions/editor.js';

/** The catalog in memory while one change is made to it. Items are replaced, never changed in place. */
export class CatalogEditor {
  readonly meters: Map<string, CatalogMeter>;
  readonly features: Map<string, CatalogFeature>;
  readonly plans: VersionEditor<PlanDefinition>;
  readonly addons: VersionEditor<AddonDefinition>;
  readonly packs: VersionEditor<PackDefinition>;
  /** By `couponKey`. */
  readonly coupons: Map<string, CatalogCoupon>;

  constructor(
    { meters, features, plans, addons, packs = [], coupons = [] }: CatalogSnapshot,
    readonly now: Instant,
  ) {
    this.meters = new Map(meters.map((meter) => [meter.slug, meter]));
    this.features = new Map(features.map((feature) => [feature.key, feature]));
    this.plans = new VersionEditor<PlanDefinition>('plan', plans, now);
    this.addons = new VersionEditor<AddonDefinition>('add-on', addons, now);
    this.packs = new VersionEditor<PackDefinition>('pack', packs, now);
    this.coupons = new Map(coupons.map((coupon) => [couponKey(coupon.code), coupon]));
  }

  /** A credit pool keeps the costs that it had, and takes its new ones from now on. */
  putFeature(definition: FeatureDefinition & Archivable): CatalogFeature {
    const { key, pays } = definition;
    const history = this.features.get(key)?.costs ?? [];
    const feature = pays ? { ...definition, costs: withCosts(history, pays, this.now) } : definition;
    this.features.set(key, feature);
    return feature;
  }

  putCoupon(definition: CouponDefinition & Archivable): CatalogCoupon {
    const key = couponKey(definition.code);
    const coupon = { ...definition, id: this.coupons.get(key)?.id ?? newId() };
    this.coupons.set(key, coupon);
    return coupon;
  }

  /** The catalog with the edits so far. */
  toCatalog(): Catalog {
    return new Catalog({
      meters: [...this.meters.values()],
      features: [...this.features.values()],
      plans: this.plans.all,
      addons: this.addons.all,
      packs: this.packs.all,
      coupons: [...this.coupons.values()],
    });
  }
}
