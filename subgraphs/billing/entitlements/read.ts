import { chunksOf, unique } from '../../../platform/collections.js';
import type { Reader } from '../../../platform/database/reader.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { MAX_BATCH_SIZE } from '../../../platform/subgraph/context.js';
import { NOTHING_ANNOUNCED } from './announce.js';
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

/** One row for each key, in order. Where none is stored, it is a blank one. */
export async function readRows(
  _runtime: Runtime,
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
  return keys.map((key) => found.get(idOf(key)) ?? blankRow(key));
}

export async function readRow(
  _runtime: Runtime,
  reader: Reader,
  { customerKey, featureKey }: EntitlementKey,
): Promise<EntitlementRow> {
  const key = { customerKey, featureKey };
  return (await reader.findOne(entitlements, key)) ?? blankRow(key);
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
