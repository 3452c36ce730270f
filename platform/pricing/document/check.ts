import type { Duration } from '../../time/duration.js';
import { areAligned } from '../cadences.js';
import type { Catalog } from '../catalog.js';
import { type CatalogFeature, isMetered } from '../meters.js';
import type { PlanTerms } from '../plans.js';
import type { RateCard } from '../rate-cards.js';
import type { Place } from './place.js';

export type Features = Pick<Catalog, 'feature' | 'poolOf'>;

/** Checks a plan's cards against the catalog's features and the plan's cadence. */
export function checkPlanTerms({ billingCadence, phases }: PlanTerms, place: Place, catalog: Features): void {
  const cadence = place.at('billingCadence').isReadable ? billingCadence : null;
  phases.forEach(({ rateCards }, index) => {
    checkRateCards(rateCards, place.at('phases', index, 'rateCards'), catalog, cadence);
  });
}

export function checkRateCards(
  cards: readonly RateCard[],
  place: Place,
  catalog: Features,
  planCadence: Duration | null,
): void {
  cards.forEach((card, index) => {
    checkRateCard(card, place.at(index), catalog, planCadence);
  });
}

export function checkRateCard(
  card: RateCard,
  place: Place,
  catalog: Features,
  planCadence: Duration | null,
): void {
  const misalignment = planCadence === null ? null : misalignmentOf(card, planCadence);
  if (misalignment) place.at('billingCadence').report(misalignment);

  const { featureKey, price, entitlementTemplate } = card;
  if (featureKey === null) return;
  const feature = usableFeature(featureKey, place.at('featureKey'), catalog);
  if (!feature) return;
  const template = place.at('entitlementTemplate');
  const pool = catalog.poolOf(featureKey);
  if (!isMetered(feature)) {
    if (price && price.type !== 'FLAT')
      place.at('price').report(`A price by usage needs a metered feature, and "${featureKey}" has no meter.`);
    if (entitlementTemplate?.type === 'METERED')
      template.report(`A metered entitlement needs a metered feature, and "${featureKey}" has no meter.`);
  } else if (entitlementTemplate?.type === 'COUNTED')
    template.report(
      `A counted entitlement is for things that are held, not used up, and "${featureKey}" is metered.`,
    );
  else if (entitlementTemplate && pool)
    template.report(
      `The credit pool "${pool.key}" pays for "${featureKey}", which so has no entitlement of its own. Give the allowance to the pool.`,
      'CONFLICT',
    );
}

/** The feature that something new refers to. Reports one that is missing or archived. */
export function usableFeature(key: string, place: Place, catalog: Features): CatalogFeature | null {
  const feature = catalog.feature(key);
  if (!feature) place.report(`There is no feature "${key}".`, 'NOT_FOUND');
  else if (feature.archivedAt !== null) place.report(`The feature "${key}" is archived.`, 'CONFLICT');
  return feature?.archivedAt === null ? feature : null;
}

export function misalignmentOf(
  { key, price, billingCadence }: RateCard,
  planCadence: Duration,
): string | null {
  if (price === null || billingCadence === null || areAligned(billingCadence, planCadence)) return null;
  return `The rate card "${key}" is billed every ${billingCadence}, which must equal, divide or be a multiple of the plan's ${planCadence}.`;
}
