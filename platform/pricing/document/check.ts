import type { Duration } from '../../time/duration.js';
import { areAligned } from '../cadences.js';
import type { Catalog } from '../catalog.js';
import type { PlanTerms } from '../plans.js';
import type { RateCard } from '../rate-cards.js';
import type { Place } from './place.js';

export type Features = Pick<Catalog, 'feature'>;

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
  const feature = catalog.feature(featureKey);
  const featurePlace = place.at('featureKey');
  if (!feature) featurePlace.report(`There is no feature "${featureKey}".`, 'NOT_FOUND');
  else if (feature.archivedAt !== null)
    featurePlace.report(`The feature "${featureKey}" is archived.`, 'CONFLICT');
  else if (feature.meterSlug === null) {
    if (price && price.type !== 'FLAT')
      place.at('price').report(`A price by usage needs a metered feature, and "${featureKey}" has no meter.`);
    if (entitlementTemplate?.type === 'METERED')
      place
        .at('entitlementTemplate')
        .report(`A metered entitlement needs a metered feature, and "${featureKey}" has no meter.`);
  }
}

export function misalignmentOf(
  { key, price, billingCadence }: RateCard,
  planCadence: Duration,
): string | null {
  if (price === null || billingCadence === null || areAligned(billingCadence, planCadence)) return null;
  return `The rate card "${key}" is billed every ${billingCadence}, which must equal, divide or be a multiple of the plan's ${planCadence}.`;
}
