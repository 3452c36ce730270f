import { LRUCache } from 'lru-cache';
import type { EventFeed } from './event-feed.js';
import type { LoggedEvent } from './tables.js';

export const EVERYTHING = Symbol('every key');

const MAX_VARIANTS = 32;

/** Keeps answers until the event log says that they have changed. */
export class EventCache<Value> {
  // Holds promises, so that an answer which is outdated while it loads is dropped too.
  private readonly entries: LRUCache<string, Map<string, Promise<Value>>>;
  private readonly arrived = new WeakMap<Promise<Value>, Value>();

  /** `outdatedBy` gives the key that an event outdates, if any. */
  constructor(
    feed: EventFeed,
    maxKeys: number,
    outdatedBy: (event: LoggedEvent) => string | typeof EVERYTHING | null | undefined,
  ) {
    this.entries = new LRUCache({ max: maxKeys });
    feed.listen((event) => {
      const outdated = outdatedBy(event);
      if (outdated === EVERYTHING) this.entries.clear();
      else if (outdated != null) this.entries.delete(outdated);
    });
  }

  /** A `variant` tells apart answers that are outdated together. */
  get(key: string, load: () => Promise<Value>, variant = ''): Promise<Value> {
    const variants = this.entries.get(key) ?? new Map<string, Promise<Value>>();
    const cached = variants.get(variant);
    if (cached) return cached;
    if (variants.size >= MAX_VARIANTS) variants.clear();
    const loading = load();
    this.entries.set(key, variants.set(variant, loading));
    loading.then(
      (value) => this.arrived.set(loading, value),
      () => variants.delete(variant),
    );
    return loading;
  }

  /** The answer, if it is here without any waiting. */
  peek(key: string): Value | undefined {
    const loading = this.entries.get(key)?.get('');
    return loading && this.arrived.get(loading);
  }
}
