import { groupBy, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CostSpan } from '../../../platform/pricing/pools.js';
import type { Instant } from '../../../platform/time/instant.js';
import { gapsIn } from './engine/spans.js';
import { isLive, keepsOutOfPool } from './engine/timeline.js';
import { type EntitlementKey, entitlements, idOf, owners } from './tables.js';

/**
 * Each credit pool's costs, less the times in which its customer has had a feature itself. A subscription that
 * has lapsed for lack of payment still counts, because its usage is still invoiced.
 */
export async function costsOutsideOwn(
  reader: Reader,
  catalog: Catalog,
  pools: readonly EntitlementKey[],
): Promise<(readonly CostSpan[])[]> {
  const costs = unique(pools.map(({ featureKey }) => featureKey)).flatMap((key) => catalog.costsOf(key));
  // Few customers have a row for a member, so the others' sources need not be read.
  const holders = await reader.pick(entitlements, ['customerKey'], {
    customerKey: unique(pools.map(({ customerKey }) => customerKey)),
    featureKey: unique(costs.map(({ featureKey }) => featureKey)),
  });
  const customerKey = unique(holders.map((row) => row.customerKey));
  const rows = customerKey.length > 0 ? await reader.find(owners, { customerKey }) : [];
  const byCustomer = groupBy(rows, (row) => row.customerKey);
  return pools.map((pool) => {
    const own = byCustomer.get(pool.customerKey)?.flatMap(({ sources }) => sources.filter(keepsOutOfPool));
    const spans = catalog.costsOf(pool.featureKey);
    if (!own) return spans;
    return spans.flatMap((span) => {
      const times = own.filter(({ featureKey }) => featureKey === span.featureKey);
      return gapsIn(span, times).map((gap) => ({ ...span, ...gap }));
    });
  });
}

/** The ids of those that a subscription would give at their time, had it not lapsed for lack of payment. */
export async function lapsedAmong(
  reader: Reader,
  held: readonly { row: EntitlementKey; at: Instant }[],
): Promise<Set<string>> {
  if (held.length === 0) return new Set();
  const customerKey = unique(held.map(({ row }) => row.customerKey));
  const overdue = await reader.find(owners, { customerKey, lapsesAt: { not: null } });
  const lapsed = held.filter(({ row, at }) =>
    overdue
      .filter((owner) => owner.customerKey === row.customerKey && (owner.lapsesAt ?? Infinity) <= at)
      .some(({ sources }) => sources.some((each) => each.featureKey === row.featureKey && isLive(each, at))),
  );
  return new Set(lapsed.map(({ row }) => idOf(row)));
}
