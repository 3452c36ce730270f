import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import { hasStarted } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';

/** Marking a plan private also hides its earlier versions. */
export function isPublicPlan(catalog: Catalog, plan: CatalogPlan, now: Instant): boolean {
  return hasStarted(plan, now) && !plan.isPrivate && !catalog.plans.current(plan.key, now)?.isPrivate;
}

/** The add-ons and features that come with some plans. */
export interface Offering {
  addonKeys: Set<string>;
  featureKeys: Set<string>;
}

export function offeringOf(catalog: Catalog, plans: readonly CatalogPlan[], now: Instant): Offering {
  const addonKeys = new Set(plans.flatMap(({ addons }) => addons.map(({ key }) => key)));
  const cards = [
    ...plans.flatMap(({ phases }) => phases),
    ...[...addonKeys].flatMap((key) => catalog.addons.current(key, now) ?? []),
  ].flatMap(({ rateCards }) => rateCards);
  return { addonKeys, featureKeys: new Set(cards.flatMap(({ featureKey }) => featureKey ?? [])) };
}

/** What anyone may see: all that comes with the public plans on sale. */
export function storefrontOf(catalog: Catalog, now: Instant): Offering {
  return offeringOf(
    catalog,
    catalog.plans.allActive(now).filter(({ isPrivate }) => !isPrivate),
    now,
  );
}
