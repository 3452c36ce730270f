import { LRUCache } from 'lru-cache';
import { RequestError } from '../errors.js';
import type { Runtime } from '../runtime/runtime.js';
import { MINUTE } from '../time/duration.js';

/** Anyone may ask for a quote, or sign up and ask for a preview, so without a limit those would tell every code. */
const WRONG_CODES_PER_MINUTE = 10;

function recentMisses(): LRUCache<string, { count: number }> {
  return new LRUCache({ maxSize: 100_000, sizeCalculation: () => 1, ttl: MINUTE });
}

/** Past the limit a right code is refused too, or the refusal itself would tell the two apart. */
export function spendTries(runtime: Runtime, asker: string, found: readonly unknown[]): void {
  const misses = runtime.use(recentMisses);
  const recent = misses.get(asker) ?? { count: 0 };
  const hasRoom = recent.count + found.length <= WRONG_CODES_PER_MINUTE;
  if (!hasRoom) throw new RequestError('RATE_LIMITED', 'Too many coupon codes were tried. Wait a minute.');
  recent.count += found.filter((coupon) => !coupon).length;
  if (recent.count > 0 && !misses.has(asker)) misses.set(asker, recent);
}
