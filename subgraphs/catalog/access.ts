import { hasScope, ownKeys } from '../../platform/access/caller.js';
import { backend } from '../../platform/access/rules.js';
import type { Context } from '../../platform/subgraph/context.js';
import { HeldFeatureKeysDocument, HeldPlanIdsDocument } from './operations.generated.js';
import { loadCatalog, oncePerRequest } from './snapshot/queries.js';
import { type Offering, offeringOf, storefrontOf } from './snapshot/storefront.js';

export const catalogReader = backend('catalog:read');
export const catalogWriter = backend('catalog:write');

/** Whether the caller sees all of the catalog, with what is private or not published. */
export function seesWholeCatalog({ caller }: Context): boolean {
  return hasScope(caller, 'catalog:read');
}

export const loadStorefront = oncePerRequest(async (context) =>
  storefrontOf(await loadCatalog(context), context.runtime.clock.now()),
);

/** The plans that the caller's customers subscribe to, or once did. */
export const loadHeldPlanIds = oncePerRequest(async ({ caller, runtime }): Promise<string[]> => {
  const customerKeys = ownKeys(caller);
  if (customerKeys.length === 0) return [];
  return (await runtime.peers.request('billing', HeldPlanIdsDocument, { customerKeys })).heldPlanIds;
});

export const loadHeldOffering = oncePerRequest(async (context): Promise<Offering> => {
  const [catalog, planIds] = await Promise.all([loadCatalog(context), loadHeldPlanIds(context)]);
  const plans = planIds.flatMap((id) => catalog.plans.byId(id) ?? []);
  return offeringOf(catalog, plans, context.runtime.clock.now());
});

/** The features that the caller's customers have, whatever gave them. */
export const loadHeldFeatureKeys = oncePerRequest(async ({ caller, runtime }): Promise<string[]> => {
  const customerKeys = ownKeys(caller);
  if (customerKeys.length === 0) return [];
  return (await runtime.peers.request('billing', HeldFeatureKeysDocument, { customerKeys })).heldFeatureKeys;
});
