import type { Reader } from '../../../platform/database/reader.js';
import type { CatalogSnapshot } from '../../../platform/pricing/catalog.js';
import type { Version, VersionStatus } from '../../../platform/pricing/versions.js';
import { addons } from '../addons/tables.js';
import { coupons } from '../coupons/tables.js';
import { features } from '../features/tables.js';
import { meters } from '../meters/tables.js';
import { readSaleTerms } from '../offers/sale-terms.js';
import { priceLookupKeys } from '../offers/tables.js';
import { packs } from '../packs/tables.js';
import { plans } from '../plans/tables.js';

export interface StoredCatalog {
  snapshot: CatalogSnapshot;
  /** By the id of each version of a plan, add-on or pack. */
  announcedStatuses: Map<string, VersionStatus>;
}

/** Reads what refers before what is referred to, so that no reference dangles if a change commits meanwhile. */
export async function readCatalog(reader: Reader): Promise<StoredCatalog> {
  const byVersion = { orderBy: { key: 'ASC', version: 'ASC' } } as const;
  const couponRows = await reader.find(coupons, {}, { orderBy: { id: 'ASC' } });
  const packRows = await reader.find(packs, {}, byVersion);
  const planRows = await reader.find(plans, { provider: 'NATIVE' }, byVersion);
  const addonRows = await reader.find(addons, {}, byVersion);
  const featureRows = await reader.find(features, {}, { orderBy: { key: 'ASC' } });
  const meterRows = await reader.find(meters, {}, { orderBy: { slug: 'ASC' } });
  return {
    snapshot: {
      meters: meterRows.map(({ definition, archivedAt }) => ({ ...definition, archivedAt })),
      features: featureRows.map(({ definition, archivedAt }) => ({ ...definition, archivedAt })),
      plans: planRows.flatMap((row) => (row.definition ? { ...row.definition, ...versionOf(row) } : [])),
      addons: addonRows.map((row) => ({ ...row.definition, ...versionOf(row) })),
      packs: packRows.map((row) => ({ ...row.definition, ...versionOf(row) })),
      coupons: couponRows.map(({ id, definition, archivedAt }) => ({ ...definition, id, archivedAt })),
      lookupKeys: await reader.find(priceLookupKeys, {}, { orderBy: { lookupKey: 'ASC' } }),
    },
    announcedStatuses: new Map(
      [...planRows, ...addonRows, ...packRows].map((row) => [row.id, row.announcedStatus]),
    ),
  };
}

/** The stored catalog, with the providers' prices for what it offers. */
export async function readSnapshot(reader: Reader): Promise<CatalogSnapshot> {
  const { snapshot } = await readCatalog(reader);
  const entries = [...snapshot.plans, ...(snapshot.packs ?? [])].flatMap(({ soldAs }) => soldAs);
  return { ...snapshot, saleTerms: await readSaleTerms(reader, entries) };
}

export function versionOf({ id, key, version, effectiveFrom, effectiveTo }: Version): Version {
  return { id, key, version, effectiveFrom, effectiveTo };
}
