import { isDeepStrictEqual } from 'node:util';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { FeatureDefinition } from '../../../platform/pricing/meters.js';

/** Balances and invoices rest on what a feature has counted, so what it counts never changes. */
export function checkFeatureChange(before: FeatureDefinition, after: FeatureDefinition, place: Place): void {
  const reason = `of the feature "${before.key}" can't change, since that would rewrite past usage. Add a feature with a new key.`;
  if (before.meterSlug !== after.meterSlug) place.at('meterSlug').report(`The meter ${reason}`, 'IMMUTABLE');
  if (!isDeepStrictEqual(before.meterFilters, after.meterFilters))
    place.report(`The filters ${reason}`, 'IMMUTABLE');
  if (!before.pays !== !after.pays)
    place
      .at('pays')
      .report(
        `The feature "${before.key}" can't ${before.pays ? 'stop being' : 'become'} a credit pool, since that would rewrite past usage. Add a feature with a new key.`,
        'IMMUTABLE',
      );
}
