import type { Catalog } from './catalog.js';
import { EventCache, EVERYTHING } from '../runtime/events/event-cache.js';
import type { EventFeed } from '../runtime/events/event-feed.js';

/** Keeps the catalog under the key `catalog`, until an event outdates it. */
export function catalogCacheOn(feed: EventFeed): EventCache<Catalog> {
  const cache: EventCache<Catalog> = new EventCache(feed, 1, ({ topic, provider, type }) => {
    if (topic !== 'catalog') return null;
    // One that is still loading may turn out to hold providers' prices.
    const isOutdated =
      provider === 'NATIVE' || type === 'price.key_added' || (cache.peek('catalog')?.hasSaleTerms ?? true);
    return isOutdated ? EVERYTHING : null;
  });
  return cache;
}
