import type { LookupAddress } from 'node:dns';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIP } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { getOrCreate } from '../../../../platform/collections.js';
import { DAY } from '../../../../platform/time/duration.js';

// Node runs two look-ups at a time and can't cancel one, so dead name servers would hold up every channel.
// Each name therefore has one look-up under way at most, and its last answer stands in for a slow one.

const PATIENCE_MS = 500;

const underWay = new Map<string, Promise<LookupAddress[]>>();
const lastAnswers = new LRUCache<string, LookupAddress[]>({ max: 1000, ttl: DAY });

async function lookUp(host: string): Promise<LookupAddress[]> {
  const addresses = await lookup(host, { all: true }).finally(() => underWay.delete(host));
  lastAnswers.set(host, addresses);
  return addresses;
}

export async function addressesOf(host: string, signal: AbortSignal): Promise<LookupAddress[]> {
  const family = isIP(host);
  if (family !== 0) return [{ address: host, family }];
  signal.throwIfAborted();
  const last = lastAnswers.get(host);
  const addresses = await Promise.race([
    getOrCreate(underWay, host, () => lookUp(host)),
    last ? sleep(PATIENCE_MS, last, { ref: false }) : once(signal, 'abort').then(() => null),
  ]);
  if (!addresses) throw new Error('The host name was not resolved in time.');
  return addresses;
}
