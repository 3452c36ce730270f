import type { CatalogAddon } from '../../../platform/pricing/plans.js';
import { hasStarted } from '../../../platform/pricing/versions.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { pageOf, withNodes } from '../../../platform/subgraph/pages.js';
import { loadHeldOffering, loadStorefront, seesWholeCatalog } from '../access.js';
import { rateCardsOf } from '../rate-cards/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import type { Addon, AddonsArgs, AddonStatus } from './types.js';

export function addonOf(addon: CatalogAddon): Addon {
  return {
    ...addon,
    status: statusOf(addon),
    get rateCards(): Addon['rateCards'] {
      return rateCardsOf(addon, addon.currency);
    },
  };
}

/** Add-ons are published and archived at once, so their dates are never in the future. */
function statusOf({ effectiveFrom, effectiveTo }: CatalogAddon): AddonStatus {
  if (effectiveFrom === null) return 'DRAFT';
  return effectiveTo === null ? 'ACTIVE' : 'ARCHIVED';
}

export async function loadAddon(context: Context, id: string | undefined): Promise<Addon | null> {
  return ifVisible(context, id === undefined ? null : (await loadCatalog(context)).addons.byId(id));
}

export async function findAddon(
  context: Context,
  key: string,
  version?: number | null,
): Promise<Addon | null> {
  const { addons } = await loadCatalog(context);
  if (version != null) return ifVisible(context, addons.version(key, version));
  return ifVisible(context, addons.current(key, context.runtime.clock.now()) ?? addons.of(key).at(-1));
}

/** A caller sees the published add-ons of the public plans and of their own. */
async function ifVisible(context: Context, addon: CatalogAddon | null | undefined): Promise<Addon | null> {
  if (!addon) return null;
  if (seesWholeCatalog(context)) return addonOf(addon);
  if (!hasStarted(addon, context.runtime.clock.now())) return null;
  const isOffered =
    (await loadStorefront(context)).addonKeys.has(addon.key) ||
    (await loadHeldOffering(context)).addonKeys.has(addon.key);
  return isOffered ? addonOf(addon) : null;
}

export async function listAddons(context: Context, args: AddonsArgs): Promise<Connection<Addon>> {
  const { addons } = await loadCatalog(context);
  const storefront = seesWholeCatalog(context) ? null : await loadStorefront(context);
  const status = args.status ?? (storefront ? 'ACTIVE' : null);
  const listed = (args.key == null ? addons.all : addons.of(args.key)).filter(
    (addon) =>
      (status === null || statusOf(addon) === status) &&
      (!storefront || (statusOf(addon) !== 'DRAFT' && storefront.addonKeys.has(addon.key))),
  );
  const page = pageOf(context, args, listed);
  return withNodes(page, page.nodes.map(addonOf));
}
