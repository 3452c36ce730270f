import { getOrCreate } from '../../../../platform/collections.js';
import { Restart } from '../../../../platform/database/outside.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { freshCatalogOf } from '../../catalog/client.js';

/** A batch of deliveries asks once. */
const catalogs = new WeakMap<Transaction, Promise<Catalog | null>>();

/** A delivery must not fail because the catalog is down. On a null, set a timer: it reports the error, and tries again. */
export function catalogUnlessDown(runtime: Runtime, tx: Transaction): Promise<Catalog | null> {
  return getOrCreate(catalogs, tx, () =>
    freshCatalogOf(runtime, tx).catch((error: unknown) => {
      if (error instanceof Restart) throw error;
      return null;
    }),
  );
}
