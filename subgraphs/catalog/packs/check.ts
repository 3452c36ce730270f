import type { Catalog } from '../../../platform/pricing/catalog.js';
import { usableFeature } from '../../../platform/pricing/document/check.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import { isMetered } from '../../../platform/pricing/meters.js';
import type { PackDefinition } from '../../../platform/pricing/packs.js';
import type { Instant } from '../../../platform/time/instant.js';
import { checkSoldAs } from '../offers/check.js';

/** Checks a pack against the rest of the catalog. */
export function checkPack(pack: PackDefinition, place: Place, catalog: Catalog, now: Instant): void {
  checkSoldAs('pack', pack, place, catalog, now);
  const { featureKey } = pack;
  const featurePlace = place.at('featureKey');
  const [feature, pool] = [usableFeature(featureKey, featurePlace, catalog), catalog.poolOf(featureKey)];
  if (feature && !isMetered(feature))
    featurePlace.report(`A pack tops up a metered feature, and "${featureKey}" has no meter.`);
  else if (feature && pool)
    featurePlace.report(
      `The credit pool "${pool.key}" pays for "${featureKey}". Sell a pack of the pool.`,
      'CONFLICT',
    );
}
