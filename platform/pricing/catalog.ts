import { getOrCreate, groupBy, unique } from '../collections.js';
import { mirroredId, type ProviderName } from '../ids.js';
import type { Instant } from '../time/instant.js';
import { type CatalogCoupon, couponKey } from './coupons.js';
import { type DefaultSpan, defaultSpansOf } from './default-plan.js';
import type { Aggregation, CatalogFeature, CatalogMeter } from './meters.js';
import {
  type CatalogOffer,
  nativeOffer,
  providerOffer,
  type SaleTerms,
  type Sellable,
  UNKNOWN_TERMS,
} from './offers.js';
import type { CatalogPack } from './packs.js';
import type { CatalogAddon, CatalogPlan, SoldAs } from './plans.js';
import type { CostSpan } from './pools.js';
import { hasStarted, statusAt, Versions } from './versions.js';

/** Begins a ref that names a catalog plan by its key, where a provider has no plans of its own to list. */
const PLAN_REF = 'plan:';

/** The merchant's own catalog as plain JSON. Mirrored plans are not in it. */
export interface CatalogSnapshot {
  meters: CatalogMeter[];
  features: CatalogFeature[];
  plans: CatalogPlan[];
  addons: CatalogAddon[];
  packs?: CatalogPack[];
  coupons?: CatalogCoupon[];
  /** The present and former lookup keys of mirrored prices, by which `soldAs` may name them. */
  lookupKeys?: { priceId: string; lookupKey: string }[];
  /** How providers sell what has `checkout: true`, by the `mirroredId` of its entry in `soldAs`. */
  saleTerms?: Record<string, SaleTerms[]>;
}

/** Looks things up in a snapshot. What it gives is shared, so never change it. */
export class Catalog {
  readonly meters: readonly CatalogMeter[];
  readonly features: readonly CatalogFeature[];
  readonly plans: Versions<CatalogPlan>;
  readonly addons: Versions<CatalogAddon>;
  readonly packs: Versions<CatalogPack>;
  readonly coupons: readonly CatalogCoupon[];
  private readonly metersBySlug: Map<string, CatalogMeter>;
  private readonly metersByEventType: Map<string, CatalogMeter[]>;
  private readonly featuresByKey: Map<string, CatalogFeature>;
  private readonly featuresByMeter: Map<string | null, CatalogFeature[]>;
  private readonly poolsByMember: Map<string, CatalogFeature>;
  private readonly couponsByKey: Map<string, CatalogCoupon>;
  private readonly defaults: readonly DefaultSpan[];
  private readonly plansBySoldAs: Map<string, CatalogPlan[]>;
  private readonly packsBySoldAs: Map<string, CatalogPack[]>;
  private readonly saleTerms: Map<string, SaleTerms[]>;
  private readonly offers = new WeakMap<Sellable, CatalogOffer[]>();
  private readonly keysByPrice = new Map<string, string[]>();

  constructor(snapshot: CatalogSnapshot) {
    const { meters, features, plans, addons, packs = [], coupons = [], lookupKeys = [] } = snapshot;
    this.meters = meters;
    this.features = features;
    this.plans = new Versions(plans);
    this.addons = new Versions(addons);
    this.packs = new Versions(packs);
    this.coupons = coupons;
    this.metersBySlug = new Map(meters.map((meter) => [meter.slug, meter]));
    this.metersByEventType = groupBy(meters, (meter) => meter.eventType);
    this.featuresByKey = new Map(features.map((feature) => [feature.key, feature]));
    this.featuresByMeter = groupBy(features, (feature) => feature.meterSlug);
    for (const { priceId, lookupKey } of lookupKeys)
      getOrCreate(this.keysByPrice, priceId, () => []).push(lookupKey);
    this.poolsByMember = new Map(
      features.flatMap((pool) => (pool.pays ?? []).map(({ featureKey }) => [featureKey, pool] as const)),
    );
    this.couponsByKey = new Map(coupons.map((coupon) => [couponKey(coupon.code), coupon]));
    this.saleTerms = new Map(Object.entries(snapshot.saleTerms ?? {}));
    this.defaults = defaultSpansOf(plans);
    this.plansBySoldAs = bySoldAs(plans);
    this.packsBySoldAs = bySoldAs(packs);
  }

  meter(slug: string): CatalogMeter | null {
    return this.metersBySlug.get(slug) ?? null;
  }

  metersOf(eventType: string): readonly CatalogMeter[] {
    return this.metersByEventType.get(eventType) ?? [];
  }

  feature(key: string): CatalogFeature | null {
    return this.featuresByKey.get(key) ?? null;
  }

  featuresOf(meterSlug: string): readonly CatalogFeature[] {
    return this.featuresByMeter.get(meterSlug) ?? [];
  }

  /** The meter that a feature counts with, if it has one. */
  meterOf(featureKey: string): CatalogMeter | null {
    const slug = this.feature(featureKey)?.meterSlug;
    return slug == null ? null : this.meter(slug);
  }

  /** How a feature's usage adds up. Null if it has none. */
  aggregationOf(featureKey: string): Aggregation | null {
    return this.feature(featureKey)?.pays ? 'SUM' : (this.meterOf(featureKey)?.aggregation ?? null);
  }

  /** The credit pool that pays for a feature now. */
  poolOf(featureKey: string): CatalogFeature | null {
    return this.poolsByMember.get(featureKey) ?? null;
  }

  /** What a credit pool pays and has paid for. Empty for any other feature. */
  costsOf(poolKey: string): readonly CostSpan[] {
    return this.feature(poolKey)?.costs ?? [];
  }

  defaultPlan(at: Instant): CatalogPlan | null {
    return this.defaults.find(({ from, to }) => from <= at && at < (to ?? Infinity))?.plan ?? null;
  }

  /** Earliest first, with those that are scheduled. */
  defaultSpans(): readonly DefaultSpan[] {
    return this.defaults;
  }

  /** Whether a plan is or was the default, and no provider has ever sold it. A change to it concerns no buyer. */
  isOnlyDefault(planKey: string): boolean {
    const versions = this.plans.of(planKey);
    return versions.some(({ isDefault }) => isDefault) && versions.every(({ soldAs }) => soldAs.length === 0);
  }

  /** The version that is on sale. A pack changes and ends at once, so no clock is needed. */
  pack(key: string): CatalogPack | null {
    const latest = this.packs.of(key).at(-1);
    return latest?.effectiveTo === null ? latest : null;
  }

  /** In any letter case. It may be archived or expired. */
  coupon(code: string): CatalogCoupon | null {
    return this.couponsByKey.get(couponKey(code)) ?? null;
  }

  /** Every version that lists this in its `soldAs`. */
  plansSoldAs(provider: ProviderName, externalId: string): readonly CatalogPlan[] {
    return this.plansBySoldAs.get(mirroredId(provider, externalId)) ?? [];
  }

  /**
   * The plan that stands for what a provider sold, with `refs` most specific first. Only a plan's current
   * version counts. An archived plan keeps its subscribers unless a later plan claims them.
   */
  soldPlan(provider: ProviderName, refs: readonly string[], at: Instant): CatalogPlan | null {
    const claimants = this.withLookupKeys(provider, refs).flatMap((ref) =>
      (ref.startsWith(PLAN_REF) ? this.plans.of(ref.slice(PLAN_REF.length)) : this.plansSoldAs(provider, ref))
        .filter((plan) => this.plans.current(plan.key, at) === plan)
        .sort((left, right) => Number(right.effectiveFrom) - Number(left.effectiveFrom)),
    );
    return claimants.find((plan) => statusAt(plan, at) === 'ACTIVE') ?? claimants[0] ?? null;
  }

  /** Every version that lists this in its `soldAs`. */
  packsSoldAs(provider: ProviderName, externalId: string): readonly CatalogPack[] {
    return this.packsBySoldAs.get(mirroredId(provider, externalId)) ?? [];
  }

  /**
   * The version of a pack that a payment at `at` bought: the one on sale then. Money that was taken outside
   * any such time, and for no plan, buys the last version that was sold so, or else the first that ever is.
   */
  soldPack(provider: ProviderName, refs: readonly string[], at: Instant): CatalogPack | null {
    const claimants = this.withLookupKeys(provider, refs).flatMap((ref) => this.packsSoldAs(provider, ref));
    const onSale = claimants.find((pack) => statusAt(pack, at) === 'ACTIVE');
    if (onSale) return onSale;
    if (claimants.length === 0 || this.soldPlan(provider, refs, at)) return null;
    claimants.sort((left, right) => Number(left.effectiveFrom) - Number(right.effectiveFrom));
    return claimants.findLast((pack) => hasStarted(pack, at)) ?? claimants[0] ?? null;
  }

  /** Whether it holds any of the providers' prices, and so is outdated when they change. */
  get hasSaleTerms(): boolean {
    return this.saleTerms.size > 0;
  }

  /** The ways to buy a plan or pack, flawed ones too: in the order of its `soldAs`, then the native one. */
  offersOf(item: Sellable): readonly CatalogOffer[] {
    return getOrCreate(this.offers, item, () => {
      const native = nativeOffer(item);
      const sold = item.soldAs.flatMap((entry) => (entry.checkout ? this.offersAs(item, entry) : []));
      return native ? [...sold, native] : sold;
    });
  }

  /** The offers of one entry. A product's leave out the prices that something on sale names by themselves. */
  offersAs(item: Sellable, entry: SoldAs): CatalogOffer[] {
    const { provider, externalId } = entry;
    const isNamed = (priceId: string): boolean =>
      this.withLookupKeys(provider, [priceId])
        .flatMap((ref) => this.plansSoldAs(provider, ref))
        .some(({ effectiveFrom, effectiveTo }) => effectiveFrom !== null && effectiveTo === null);
    return (this.saleTerms.get(mirroredId(provider, externalId)) ?? [UNKNOWN_TERMS])
      .filter(({ priceId, productId }) => priceId === null || productId !== externalId || !isNamed(priceId))
      .map((terms) => providerOffer(item, entry, terms));
  }

  /** A price's other lookup keys come after the one that it was sold under, and before its product. */
  withLookupKeys(provider: ProviderName, refs: readonly string[]): readonly string[] {
    const [price = '', ...rest] = refs;
    const keys = this.keysByPrice.get(mirroredId(provider, price));
    return keys ? unique([price, ...rest.filter((ref) => keys.includes(ref)), ...keys, ...rest]) : refs;
  }
}

function bySoldAs<Item extends { soldAs: SoldAs[] }>(items: readonly Item[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const { provider, externalId } of item.soldAs)
      getOrCreate(index, mirroredId(provider, externalId), () => []).push(item);
  }
  return index;
}
