import type { Catalog } from '../../../platform/pricing/catalog.js';
import { usableFeature } from '../../../platform/pricing/document/check.js';
import type { Place } from '../../../platform/pricing/document/place.js';
import type { CatalogFeature, FeatureDefinition } from '../../../platform/pricing/meters.js';
import type { CatalogEditor } from '../changes/editor.js';
import { holdersOf, poolsPayingFor } from './holders.js';

/** Checks what a credit pool pays for against the rest of the catalog, which already holds the pool. */
export function checkPool(
  { key, pays = [] }: FeatureDefinition,
  place: Place,
  editor: CatalogEditor,
  catalog: Catalog,
): void {
  pays.forEach(({ featureKey }, index) => {
    const memberPlace = place.at('pays', index, 'featureKey');
    const member = usableFeature(featureKey, memberPlace, catalog);
    if (!member) return;
    const [flaw, conflict] = [flawOf(member, catalog), conflictOf(key, featureKey, editor)];
    if (flaw ?? conflict)
      memberPlace.report(
        `A credit pool can't pay for "${featureKey}": ${flaw ?? conflict}.`,
        flaw ? 'INVALID' : 'CONFLICT',
      );
  });
}

function flawOf({ key, pays, meterSlug }: CatalogFeature, catalog: Catalog): string | null {
  if (pays) return 'it is a credit pool itself';
  if (meterSlug === null) return 'it has no meter';
  const aggregation = catalog.aggregationOf(key) ?? 'SUM';
  if (aggregation === 'SUM' || aggregation === 'COUNT') return null;
  return `its meter is a ${aggregation.toLowerCase()}, and only a sum or a count adds up`;
}

function conflictOf(poolKey: string, featureKey: string, editor: CatalogEditor): string | null {
  const rival = poolsPayingFor(editor, featureKey).find((key) => key !== poolKey);
  if (rival) return `the pool "${rival}" already does`;
  const [holder] = holdersOf(editor, featureKey, ({ entitlementTemplate }) => entitlementTemplate !== null);
  return holder ? `it has an entitlement of its own in ${holder}` : null;
}
