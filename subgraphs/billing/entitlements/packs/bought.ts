import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { CatalogPack } from '../../../../platform/pricing/packs.js';
import type { PurchaseRow } from '../../records/purchases/tables.js';
import type { GrantedPack } from './tables.js';

/** The version of a pack that one of a purchase's items bought. Null if it is no pack. */
export function packBought(
  catalog: Catalog,
  { provider, createdAt, details }: PurchaseRow,
  planRefs: readonly string[],
  granted: readonly GrantedPack[],
): CatalogPack | null {
  const packId =
    details.packId ?? granted.find((each) => each.planRefs.some((ref) => ref === planRefs[0]))?.packId;
  if (packId !== undefined) return catalog.packs.byId(packId);
  return provider === 'NATIVE' ? null : catalog.soldPack(provider, planRefs, details.paidAt ?? createdAt);
}
