import { LRUCache } from 'lru-cache';
import { Batcher } from '../database/batcher.js';
import type { Logger } from '../logger.js';
import { MINUTE } from '../time/duration.js';

/**
 * Gives a function that notes the use of a key. `store` gets each id at most once a minute, in batches,
 * and no request waits for it.
 */
export function lastUseRecorder(
  logger: Logger,
  store: (ids: string[]) => Promise<unknown>,
): (id: string) => void {
  const noted = new LRUCache<string, true>({ max: 100_000, ttl: MINUTE });
  const batcher = new Batcher<string, string>((ids) => store(ids).then(() => ids), {
    batchSize: 400,
    waiting: 10_000,
  });
  return (id) => {
    if (noted.has(id)) return;
    noted.set(id, true);
    batcher.submit(id).catch((error: unknown) => logger.warn({ err: error }, "A key's use was not stored."));
  };
}
