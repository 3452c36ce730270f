import { unique } from '../../../platform/collections.js';
import { money } from '../../../platform/money/money.js';
import type { CatalogPack } from '../../../platform/pricing/packs.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { seesWholeCatalog } from '../access.js';
import { soldAsOf } from '../plans/views.js';
import { loadCatalog } from '../snapshot/queries.js';
import { definitionOf } from '../versions/editor.js';
import type { Pack } from './types.js';

export function packOf(version: CatalogPack): Pack {
  const { price, currency, effectiveTo } = version;
  return {
    ...definitionOf(version),
    price: price === null || currency === null ? null : money(price, currency),
    soldAs: soldAsOf(version),
    archivedAt: effectiveTo,
    version,
  };
}

/** A pack was public while it was on sale, so its buyers and anyone else can still look it up. */
export async function loadPack(context: Context, key: string | undefined): Promise<Pack | null> {
  const latest = key === undefined ? undefined : (await loadCatalog(context)).packs.of(key).at(-1);
  return latest ? packOf(latest) : null;
}

export async function listPacks(context: Context, includeArchived: boolean): Promise<Pack[]> {
  const { packs } = await loadCatalog(context);
  const listsAll = includeArchived && seesWholeCatalog(context);
  await context.budget.spend(packs.all.length);
  return unique(packs.all.map(({ key }) => key))
    .flatMap((key) => packs.of(key).at(-1) ?? [])
    .filter(({ effectiveTo }) => listsAll || effectiveTo === null)
    .map(packOf);
}
