import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';
import { ANONYMOUS, type Caller } from '../../platform/access/caller.js';
import { limitSettings } from '../../platform/config/limits.js';
import { RequestError } from '../../platform/errors.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { MINUTE, SECOND } from '../../platform/time/duration.js';

/** One IPv6 subscriber has a whole /64 to pick addresses from. */
function networkOf(address: string | null): string {
  const parsed = address?.includes(':') && ipaddr.isValid(address) ? ipaddr.process(address) : null;
  return parsed instanceof ipaddr.IPv6
    ? parsed.parts.slice(0, 4).join(':')
    : (parsed?.toString() ?? address ?? '');
}

function bucketOf(caller: Caller, address: string | null): string | null {
  if (caller.kind === 'user') return `user ${caller.userId}`;
  if (caller.kind === 'customer') return `customer ${caller.customerKey}`;
  return caller.kind === 'anonymous' ? `address ${networkOf(address)}` : null;
}

/** Counts a request against its caller, in this process, and throws once a minute's allowance is spent. Backends have none. */
export function rateLimiter({ settings }: Runtime): (caller: Caller, address: string | null) => void {
  const { requestsPerMinute } = settings.read(limitSettings);
  const { variable } = limitSettings.requestsPerMinute;
  // For each caller, the time at which their allowance will be whole again.
  // With `max`, room for all of them would be set aside at once.
  const wholeAt = new LRUCache<string, number>({ maxSize: 100_000, sizeCalculation: () => 1 });

  return (caller, address) => {
    const bucket = bucketOf(caller, address);
    if (bucket === null) return;
    const now = Date.now();
    const next = Math.max(wholeAt.get(bucket) ?? 0, now) + MINUTE / requestsPerMinute;
    if (next - now > MINUTE) {
      const retryAfter = Math.ceil((next - now - MINUTE) / SECOND);
      throw new RequestError(
        'RATE_LIMITED',
        `The limit is ${requestsPerMinute} requests a minute (${variable}).`,
        { limit: variable, retryAfter },
      );
    }
    wholeAt.set(bucket, next);
  };
}

/** For a request whose credential is bad. Only those and anonymous ones count against an address, so a good one always passes. */
export function countRefusal(runtime: Runtime, address: string | null): void {
  runtime.use(rateLimiter)(ANONYMOUS, address);
}

/** Runs a check of credentials. If it refuses them once too often, the refusal is `RATE_LIMITED`. */
export async function countingRefusals<Result>(
  runtime: Runtime,
  address: string | null,
  check: () => Promise<Result>,
): Promise<Result> {
  try {
    return await check();
  } catch (error) {
    if (error instanceof RequestError && error.code === 'UNAUTHENTICATED') countRefusal(runtime, address);
    throw error;
  }
}
