import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { SoldAs } from '../../../platform/pricing/plans.js';
import { statusAt } from '../../../platform/pricing/versions.js';
import type { Instant } from '../../../platform/time/instant.js';

/** What a provider sells stands for one plan or pack, or what its buyers get would be ambiguous. */
export function checkSoldAs(
  noun: 'plan' | 'pack',
  { key, soldAs }: { key: string; soldAs: readonly SoldAs[] },
  place: Place,
  catalog: Catalog,
  now: Instant,
): void {
  soldAs.forEach(({ provider, externalId }, index) => {
    const rival = [
      ...catalog.plansSoldAs(provider, externalId).map((item) => ({ kind: 'plan', item })),
      ...catalog.packsSoldAs(provider, externalId).map((item) => ({ kind: 'pack', item })),
    ].find(
      ({ kind, item }) =>
        (kind !== noun || item.key !== key) && ['ACTIVE', 'SCHEDULED'].includes(statusAt(item, now)),
    );
    if (rival && place.at('soldAs', index, 'provider').isReadable)
      place
        .at('soldAs', index, 'externalId')
        .report(`The ${rival.kind} "${rival.item.key}" is also sold as "${externalId}".`, 'CONFLICT');
  });
}
