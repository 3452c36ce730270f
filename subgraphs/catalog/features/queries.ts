import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { pageOf } from '../../../platform/subgraph/pages.js';
import { loadHeldFeatureKeys, loadHeldOffering, loadStorefront } from '../access.js';
import { loadCatalog } from '../snapshot/queries.js';
import type { Feature, FeaturesArgs } from './types.js';

/** Whoever may read any customer's entitlements sees the features that they are for. */
const featureReader = backend('catalog:read', 'billing:read', 'entitlements:check');

/** A caller sees the public features, and those of their own plans and entitlements. */
export async function loadFeature(context: Context, key: string | undefined): Promise<Feature | null> {
  const feature = key === undefined ? null : (await loadCatalog(context)).feature(key);
  if (!feature) return null;
  const isVisible =
    featureReader.admits(context.caller) ||
    (await loadStorefront(context)).featureKeys.has(feature.key) ||
    (await loadHeldFeatureKeys(context)).includes(feature.key) ||
    (await loadHeldOffering(context)).featureKeys.has(feature.key);
  return isVisible ? feature : null;
}

export async function listFeatures(context: Context, args: FeaturesArgs): Promise<Connection<Feature>> {
  const { features } = await loadCatalog(context);
  const storefront = featureReader.admits(context.caller) ? null : await loadStorefront(context);
  const listed = features.filter(
    ({ key, meterSlug, archivedAt }) =>
      (!storefront || storefront.featureKeys.has(key)) &&
      (archivedAt === null || args.includeArchived) &&
      (args.meterSlug == null || meterSlug === args.meterSlug),
  );
  return pageOf(context, args, listed);
}
