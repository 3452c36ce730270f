import { unique } from '../../../platform/collections.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import { hasStarted } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';

/** Marking a plan private also hides its earlier versions. */
export function isPublicPlan(catalog: Catalog, plan: CatalogPlan, now: Instant): boolean {
  return hasStarted(plan, now) && !plan.isPrivate && !catalog.plans.current(plan.key, now)?.isPrivate;
}

/** The add-ons and features that come with some plans, or with the packs that anyone can buy. */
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
  const given = [...cards, ...catalog.packs.allActive(now)].flatMap(({ featureKey }) => featureKey ?? []);
  const paidFor = unique(given).flatMap((key) => catalog.feature(key)?.pays ?? []);
  return { addonKeys, featureKeys: new Set([...given, ...paidFor.map(({ featureKey }) => featureKey)]) };
}

/** What anyone may see: all that comes with the public plans on sale. */
export function storefrontOf(catalog: Catalog, now: Instant): Offering {
  return offeringOf(
    catalog,
    catalog.plans.allActive(now).filter(({ isPrivate }) => !isPrivate),
    now,
  );
}
