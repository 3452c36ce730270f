import type { Fact } from '../../platform/runtime/fact.js';

const PREFIX = 'lookup key ';

/** Each lookup key that a price has ever had is a field of its own, so no copy takes one away. */
export type LookupKeys = Record<`${typeof PREFIX}${string}`, true>;

export function lookupKeyFact(priceId: string, lookupKey: string): Fact<'price', LookupKeys> {
  const source = `${PREFIX}${lookupKey}` as const;
  return { kind: 'price', id: priceId, source, objectTime: 0, data: { [source]: true } };
}

export function lookupKeysOf(price: object): string[] {
  return Object.keys(price).flatMap((name) => (name.startsWith(PREFIX) ? name.slice(PREFIX.length) : []));
}
