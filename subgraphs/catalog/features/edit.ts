import { rejection } from '../../../platform/errors.js';
import { parseInput } from '../../../platform/pricing/document/input.js';
import { readFeature } from '../../../platform/pricing/document/read-feature.js';
import { writeFeature } from '../../../platform/pricing/document/write.js';
import type { CatalogFeature } from '../../../platform/pricing/meters.js';
import type { CatalogEditor } from '../changes/editor.js';
import { patched } from '../changes/patch.js';
import { checkFeatureChange } from './check.js';
import { checkPool } from './check-pool.js';
import { holdersOf, poolsPayingFor } from './holders.js';
import type { FeatureCreateInput, FeatureUpdateInput } from './types.js';

export function createFeature(editor: CatalogEditor, fields: FeatureCreateInput): CatalogFeature {
  return parseInput(fields, ['input'], (input) => {
    const feature = readFeature(input, editor.toCatalog());
    if (editor.features.has(feature.key))
      input.at('key').report(`There is already a feature "${feature.key}".`, 'CONFLICT');
    const created = editor.putFeature({ ...feature, archivedAt: null });
    checkPool(created, input, editor, editor.toCatalog());
    return created;
  });
}

export function updateFeature(
  editor: CatalogEditor,
  key: string,
  update: FeatureUpdateInput,
): CatalogFeature {
  const before = requireFeature(editor, key);
  return parseInput(patched(writeFeature(before), update), ['input'], (input) => {
    const after = readFeature(input, editor.toCatalog());
    checkFeatureChange(before, after, input);
    const updated = editor.putFeature({ ...after, archivedAt: before.archivedAt });
    checkPool(updated, input, editor, editor.toCatalog());
    return updated;
  });
}

export function archiveFeature(editor: CatalogEditor, key: string): CatalogFeature {
  const feature = requireFeature(editor, key);
  const pools = poolsPayingFor(editor, key).filter((pool) => editor.features.get(pool)?.archivedAt === null);
  const users = [...holdersOf(editor, key), ...pools.map((pool) => `the credit pool "${pool}"`)];
  if (users.length > 0) throw rejection('CONFLICT', ['key'], `The feature is in ${users.join(', and in ')}.`);
  return editor.putFeature({ ...feature, archivedAt: feature.archivedAt ?? editor.now });
}

export function restoreFeature(editor: CatalogEditor, key: string): CatalogFeature {
  const feature = requireFeature(editor, key);
  if (feature.meterSlug !== null && editor.meters.get(feature.meterSlug)?.archivedAt != null)
    throw rejection(
      'CONFLICT',
      ['key'],
      `Its meter, "${feature.meterSlug}", is archived. Restore that first.`,
    );
  const member = feature.pays?.find(({ featureKey }) => editor.features.get(featureKey)?.archivedAt != null);
  if (member)
    throw rejection(
      'CONFLICT',
      ['key'],
      `It pays for "${member.featureKey}", which is archived. Restore that first.`,
    );
  return editor.putFeature({ ...feature, archivedAt: null });
}

function requireFeature({ features }: CatalogEditor, key: string): CatalogFeature {
  const feature = features.get(key);
  if (!feature) throw rejection('NOT_FOUND', ['key'], 'There is no feature with this key.');
  return feature;
}
