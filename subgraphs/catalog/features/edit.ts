import { rejection } from '../../../platform/errors.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readFeature } from '../../../platform/pricing/document/read-feature.js';
import { writeFeature } from '../../../platform/pricing/document/write.js';
import type { CatalogFeature } from '../../../platform/pricing/meters.js';
import type { RateCard } from '../../../platform/pricing/rate-cards.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import type { FeatureCreateInput, FeatureUpdateInput } from './types.js';

export function createFeature(editor: CatalogEditor, fields: FeatureCreateInput): CatalogFeature {
  return parseInput(fields, ['input'], (input) => {
    const feature = readFeature(input, editor.toCatalog());
    if (editor.features.has(feature.key))
      input.at('key').report(`There is already a feature "${feature.key}".`, 'CONFLICT');
    return put(editor, { ...feature, archivedAt: null });
  });
}

export function updateFeature(
  editor: CatalogEditor,
  key: string,
  update: FeatureUpdateInput,
): CatalogFeature {
  const before = requireFeature(editor, key);
  const after = parseInput(patched(writeFeature(before), update), ['input'], (input) =>
    readFeature(input, editor.toCatalog()),
  );
  return put(editor, { ...before, ...after });
}

export function archiveFeature(editor: CatalogEditor, key: string): CatalogFeature {
  const feature = requireFeature(editor, key);
  const hasIt = ({ rateCards }: { rateCards: RateCard[] }): boolean =>
    rateCards.some(({ featureKey }) => featureKey === key);
  const users = [
    ...editor.plans.unarchived
      .filter(({ phases }) => phases.some(hasIt))
      .map((plan) => editor.plans.describe(plan)),
    ...editor.addons.unarchived.filter(hasIt).map((addon) => editor.addons.describe(addon)),
  ];
  if (users.length > 0) throw rejection('CONFLICT', ['key'], `The feature is in ${users.join(', and in ')}.`);
  return put(editor, { ...feature, archivedAt: feature.archivedAt ?? editor.now });
}

export function restoreFeature(editor: CatalogEditor, key: string): CatalogFeature {
  const feature = requireFeature(editor, key);
  if (feature.meterSlug !== null && editor.meters.get(feature.meterSlug)?.archivedAt != null)
    throw rejection(
      'CONFLICT',
      ['key'],
      `Its meter, "${feature.meterSlug}", is archived. Restore that first.`,
    );
  return put(editor, { ...feature, archivedAt: null });
}

function requireFeature({ features }: CatalogEditor, key: string): CatalogFeature {
  const feature = features.get(key);
  if (!feature) throw rejection('NOT_FOUND', ['key'], 'There is no feature with this key.');
  return feature;
}

function put({ features }: CatalogEditor, feature: CatalogFeature): CatalogFeature {
  features.set(feature.key, feature);
  return feature;
}
