import { chunksOf, compare, getOrCreate, groupBy, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MAX_BATCH_SIZE } from '../../../platform/subgraph/context.js';
import { NOTHING_ANNOUNCED } from './announce.js';
import { withDefaultPlan } from './default-plan/rows.js';
import { defaultSourcesOf } from './default-plan/sources.js';
import { NO_BALANCES } from './engine/burn-down.js';
import type { EntitlementValue } from './engine/value.js';
import { evaluate } from './evaluate.js';
import { type EntitlementKey, type EntitlementRow, entitlements, idOf } from './tables.js';

export type { EntitlementKey };

/** The present value of each entitlement, in order. It writes nothing and checks no access. */
export async function readEntitlements(
  runtime: Runtime,
  reader: Reader,
  keys: readonly EntitlementKey[],
): Promise<EntitlementValue[]> {
  const evaluations = await evaluate(runtime, reader, await readRows(runtime, reader, keys));
  return evaluations.map(({ value }) => value);
}

/** One row for each key, in order. Where none is stored, it is a blank one with what the default plan gives. */
export async function readRows(
  runtime: Runtime,
  reader: Reader,
  keys: readonly EntitlementKey[],
): Promise<EntitlementRow[]> {
  const found = new Map<string, EntitlementRow>();
  for (const chunk of chunksOf(keys, MAX_BATCH_SIZE)) {
    const rows = await reader.find(entitlements, {
      customerKey: unique(chunk.map(({ customerKey }) => customerKey)),
      featureKey: unique(chunk.map(({ featureKey }) => featureKey)),
    });
    for (const row of rows) found.set(idOf(row), row);
  }
  return withDefaultPlan(
    runtime,
    reader,
    keys.map((key) => found.get(idOf(key)) ?? blankRow(key)),
  );
}

export async function readRow(
  runtime: Runtime,
  reader: Reader,
  { customerKey, featureKey }: EntitlementKey,
): Promise<EntitlementRow> {
  const key = { customerKey, featureKey };
  const [row] = await withDefaultPlan(runtime, reader, [
    (await reader.findOne(entitlements, key)) ?? blankRow(key),
  ]);
  return row as EntitlementRow;
}

/** For each customer, its rows and those that the default plan gives it, by feature. */
export async function readRowsOf(
  runtime: Runtime,
  reader: Reader,
  customerKeys: readonly string[],
): Promise<EntitlementRow[][]> {
  const stored = await reader.find(entitlements, { customerKey: unique(customerKeys) });
  const rows = new Map(stored.map((row) => [idOf(row), row]));
  for (const featureKey of (await defaultSourcesOf(runtime, reader))?.keys() ?? [])
    for (const customerKey of customerKeys)
      getOrCreate(rows, idOf({ customerKey, featureKey }), () => blankRow({ customerKey, featureKey }));
  const ordered = [...rows.values()].sort((left, right) => compare(left.featureKey, right.featureKey));
  const byCustomer = groupBy(await withDefaultPlan(runtime, reader, ordered), (row) => row.customerKey);
  return customerKeys.map((key) => byCustomer.get(key) ?? []);
}

export function blankRow({ customerKey, featureKey }: EntitlementKey): EntitlementRow {
  return {
    customerKey,
    featureKey,
    meterSlug: null,
    checkpoint: NO_BALANCES,
    timeline: { sources: [], grants: [], resets: [] },
    asOf: NO_BALANCES.at,
    changesAt: null,
    comingUsage: [],
    knownUsage: null,
    reviewAt: null,
    holds: null,
    itemCount: null,
    announced: NOTHING_ANNOUNCED,
  };
}
