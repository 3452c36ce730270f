import { Catalog, type CatalogSnapshot } from '../../../platform/pricing/catalog.js';
import type { CatalogFeature, CatalogMeter } from '../../../platform/pricing/meters.js';
import type { AddonDefinition, PlanDefinition } from '../../../platform/pricing/plans.js';
import type { Instant } from '../../../platform/time/instant.js';
import { VersionEditor } from '../versions/editor.js';

/** The catalog in memory while one change is made to it. Items are replaced, never changed in place. */
export class CatalogEditor {
  readonly meters: Map<string, CatalogMeter>;
  readonly features: Map<string, CatalogFeature>;
  readonly plans: VersionEditor<PlanDefinition>;
  readonly addons: VersionEditor<AddonDefinition>;

  constructor(
    { meters, features, plans, addons }: CatalogSnapshot,
    readonly now: Instant,
  ) {
    this.meters = new Map(meters.map((meter) => [meter.slug, meter]));
    this.features = new Map(features.map((feature) => [feature.key, feature]));
    this.plans = new VersionEditor<PlanDefinition>('plan', plans, now);
    this.addons = new VersionEditor<AddonDefinition>('add-on', addons, now);
  }

  /** The catalog with the edits so far. */
  toCatalog(): Catalog {
    return new Catalog({
      meters: [...this.meters.values()],
      features: [...this.features.values()],
      plans: this.plans.all,
      addons: this.addons.all,
    });
  }
}
