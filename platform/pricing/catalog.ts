import { getOrCreate, groupBy, unique } from '../collections.js';
import { mirroredId, type ProviderName } from '../ids.js';
import type { Instant } from '../time/instant.js';
import type { CatalogFeature, CatalogMeter } from './meters.js';
import type { CatalogAddon, CatalogPlan } from './plans.js';
import { currentVersion, statusAt, type Version } from './versions.js';

/** Begins a ref that names a catalog plan by its key, where a provider has no plans of its own to list. */
const PLAN_REF = 'plan:';

/** The merchant's own catalog as plain JSON. Mirrored plans are not in it. */
export interface CatalogSnapshot {
  meters: CatalogMeter[];
  features: CatalogFeature[];
  plans: CatalogPlan[];
  addons: CatalogAddon[];
  /** The present and former lookup keys of mirrored prices, by which `soldAs` may name them. */
  lookupKeys?: { priceId: string; lookupKey: string }[];
}

/** Whether an event outdates a snapshot. */
export function changesSnapshot(event: { topic: string; provider: string; type: string }): boolean {
  return event.topic === 'catalog' && (event.provider === 'NATIVE' || event.type === 'price.key_added');
}

/** Every version of every plan, or of every add-on, drafts included. */
export class Versions<Item extends Version> {
  private readonly ids: Map<string, Item>;
  private readonly keys: Map<string, Item[]>;

  constructor(readonly all: readonly Item[]) {
    this.ids = new Map(all.map((item) => [item.id, item]));
    this.keys = groupBy(
      all.toSorted((left, right) => left.version - right.version),
      (item) => item.key,
    );
  }

  byId(id: string): Item | null {
    return this.ids.get(id) ?? null;
  }

  /** Lowest version first. */
  of(key: string): readonly Item[] {
    return this.keys.get(key) ?? [];
  }

  version(key: string, version: number): Item | null {
    return this.of(key).find((item) => item.version === version) ?? null;
  }

  /** The version that is on sale. */
  active(key: string, at: Instant): Item | null {
    const current = this.current(key, at);
    return current && statusAt(current, at) === 'ACTIVE' ? current : null;
  }

  /** The version that is on sale, else the last that was. */
  current(key: string, at: Instant): Item | null {
    return currentVersion(this.of(key), at);
  }

  allActive(at: Instant): Item[] {
    return [...this.keys.keys()].flatMap((key) => this.active(key, at) ?? []);
  }
}

/** Looks things up in a snapshot. What it gives is shared, so never change it. */
export class Catalog {
  readonly meters: readonly CatalogMeter[];
  readonly features: readonly CatalogFeature[];
  readonly plans: Versions<CatalogPlan>;
  readonly addons: Versions<CatalogAddon>;
  private readonly metersBySlug: Map<string, CatalogMeter>;
  private readonly metersByEventType: Map<string, CatalogMeter[]>;
  private readonly featuresByKey: Map<string, CatalogFeature>;
  private readonly featuresByMeter: Map<string | null, CatalogFeature[]>;
  private readonly plansBySoldAs = new Map<string, CatalogPlan[]>();
  private readonly keysByPrice = new Map<string, string[]>();

  constructor({ meters, features, plans, addons, lookupKeys = [] }: CatalogSnapshot) {
    this.meters = meters;
    this.features = features;
    this.plans = new Versions(plans);
    this.addons = new Versions(addons);
    this.metersBySlug = new Map(meters.map((meter) => [meter.slug, meter]));
    this.metersByEventType = groupBy(meters, (meter) => meter.eventType);
    this.featuresByKey = new Map(features.map((feature) => [feature.key, feature]));
    this.featuresByMeter = groupBy(features, (feature) => feature.meterSlug);
    for (const { priceId, lookupKey } of lookupKeys)
      getOrCreate(this.keysByPrice, priceId, () => []).push(lookupKey);
    for (const plan of plans) {
      for (const { provider, externalId } of plan.soldAs)
        getOrCreate(this.plansBySoldAs, mirroredId(provider, externalId), () => []).push(plan);
    }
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

  /** A price's other lookup keys come after the one that it was sold under, and before its product. */
  withLookupKeys(provider: ProviderName, refs: readonly string[]): readonly string[] {
    const [price = '', ...rest] = refs;
    const keys = this.keysByPrice.get(mirroredId(provider, price));
    return keys ? unique([price, ...rest.filter((ref) => keys.includes(ref)), ...keys, ...rest]) : refs;
  }
}
