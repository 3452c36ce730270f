import { restartAfter } from '../../../platform/database/outside.js';
import type { Reader } from '../../../platform/database/reader.js';
import { Transaction } from '../../../platform/database/transaction.js';
import { Catalog, type CatalogSnapshot } from '../../../platform/pricing/catalog.js';
import { catalogCacheOn } from '../../../platform/pricing/catalog-cache.js';
import type { EventCache } from '../../../platform/runtime/events/event-cache.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { CatalogSnapshotDocument } from './operations.generated.js';

function catalogCache({ feed }: Runtime): EventCache<Catalog> {
  return catalogCacheOn(feed);
}

/**
 * The catalog as of the last event that this process has read. It is fetched again only after a change.
 * Code that may run in a write passes its `reader`: the write then starts again after the fetch.
 */
export async function catalogOf(runtime: Runtime, reader?: Reader): Promise<Catalog> {
  const cache = runtime.use(catalogCache);
  if (reader instanceof Transaction)
    return cache.peek('catalog') ?? restartAfter(reader, () => catalogOf(runtime));
  return cache.get('catalog', async () => {
    const { catalogSnapshot } = await runtime.peers.request('catalog', CatalogSnapshotDocument, {});
    return new Catalog(catalogSnapshot as CatalogSnapshot);
  });
}

/** For timers and followers, which may run before this process has read of a change. */
export async function freshCatalogOf(runtime: Runtime, reader?: Reader): Promise<Catalog> {
  await runtime.feed.catchUp();
  return catalogOf(runtime, reader);
}
