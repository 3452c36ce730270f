import { getOrCreate } from '../../../../platform/collections.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import type { CostSpan } from '../../../../platform/pricing/pools.js';
import { sha256 } from '../../../../platform/text.js';
import type { Instant } from '../../../../platform/time/instant.js';

/** What one unit of a feature takes from the credit pool that pays for it. */
export interface CreditCost {
  poolKey: string;
  cost: DecimalText;
}

/** Null unless a credit pool pays for the feature now. */
export function creditCostOf(catalog: Catalog, featureKey: string): CreditCost | null {
  const pool = catalog.poolOf(featureKey);
  const member = pool?.pays?.find((each) => each.featureKey === featureKey);
  return pool && member ? { poolKey: pool.key, cost: member.cost } : null;
}

export function isCreditPool(catalog: Catalog, featureKey: string): boolean {
  return catalog.feature(featureKey)?.pays !== undefined;
}

/** The meters whose quantities a feature's usage gives away. */
export function metersBehind(catalog: Catalog, featureKey: string): string[] {
  const keys = [featureKey, ...catalog.costsOf(featureKey).map((span) => span.featureKey)];
  return keys.flatMap((key) => catalog.feature(key)?.meterSlug ?? []);
}

const fingerprints = new WeakMap<readonly CostSpan[], Map<Instant, string>>();

/** Stands for a credit pool's costs up to and including `at`, so a later change leaves it as it is. */
export function costsThrough(catalog: Catalog, featureKey: string, at: Instant): string | undefined {
  const spans = catalog.costsOf(featureKey);
  if (spans.length === 0) return undefined;
  let lastChange = -Infinity;
  for (const { from, to } of spans)
    if (from <= at) lastChange = Math.max(lastChange, to !== null && to <= at ? to : from);
  const known = getOrCreate(fingerprints, spans, () => new Map<Instant, string>());
  return getOrCreate(known, lastChange, () => {
    const begun = spans.filter(({ from }) => from <= at);
    const facts = begun.map(({ featureKey, cost, from, to }) => [
      featureKey,
      cost,
      from,
      (to ?? Infinity) <= at && to,
    ]);
    return sha256(JSON.stringify(facts)).slice(0, 16);
  });
}
