import { Catalog } from '../../../platform/pricing/catalog.js';
import { catalogCacheOn } from '../../../platform/pricing/catalog-cache.js';
import type { EventCache } from '../../../platform/runtime/events/event-cache.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Context, defineLoader } from '../../../platform/subgraph/context.js';
import { readSnapshot } from './read.js';

function storedCatalogCache({ feed }: Runtime): EventCache<Catalog> {
  return catalogCacheOn(feed);
}

/** Works something out once for each request. */
export function oncePerRequest<Value>(
  load: (context: Context) => Promise<Value>,
): (context: Context) => Promise<Value> {
  const loader = defineLoader<true, Value>(async (context) => [await load(context)]);
  return (context) => loader(context, true);
}

/** Looks at the log's head first, so a request sees every change that was acknowledged before it, on any replica. */
export const loadCatalog = oncePerRequest(async ({ runtime }) => {
  const cache = runtime.use(storedCatalogCache);
  await runtime.feed.catchUp();
  return cache.get('catalog', async () => new Catalog(await readSnapshot(runtime.database.read)));
});
