import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../../../platform/collections.js';
import type { Table } from '../../../../platform/database/table.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Where } from '../../../../platform/database/where.js';
import type { Origin } from '../../../../platform/ids.js';
import { asStored } from '../../../../platform/json.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { catalogOf } from '../../catalog/client.js';
import { lockCustomer } from '../../customers/save.js';
import { ANY_METER } from '../../usage/hooks.js';
import { isMetered, isUnlimited, type Source } from '../engine/timeline.js';
import { readRow } from '../read.js';
import { rewound } from '../rewind.js';
import { bringUpToDate, recompute } from '../save.js';
import { entitlements, type NewSource, type OwnerRow, owners } from '../tables.js';
import { firstDifferences, sourcesOf } from './stored.js';

/** What gives a customer features: a subscription, a provider's benefit grant or meter, or a person. */
export interface SourceOwner {
  /** The id of the subscription, benefit grant or customer meter. */
  id: string;
  provider: Origin;
  customerKey: string;
}

/** Replaces all the sources, past and future, that `owner` gives, at whichever customer they were. */
export function setEntitlementSources(
  runtime: Runtime,
  tx: Transaction,
  owner: SourceOwner,
  sources: readonly NewSource[],
): Promise<void> {
  const now = runtime.clock.now();
  // A provider reports these only once they hold, even if its clock is ahead of ours.
  const dated = sources.map((source) =>
    source.kind === 'BENEFIT' || source.kind === 'PROVIDER_METER'
      ? { ...source, from: Math.min(source.from, now), since: source.from }
      : source,
  );
  return changeOwner(runtime, tx, owner, () => ({ sources: dated }));
}

type Given = Pick<OwnerRow, 'sources' | 'lapsesAt'>;

/** Changes what an owner gives, and works out again each entitlement that this affects. */
export async function changeOwner(
  runtime: Runtime,
  tx: Transaction,
  { id, provider, customerKey }: SourceOwner,
  change: (held: Given) => Partial<Given>,
): Promise<void> {
  const stored = await lockOwned(tx, owners, id, customerKey);
  const before = stored ?? { id, provider, customerKey, sources: [], lapsesAt: null };
  const after: OwnerRow = asStored({ ...before, customerKey, ...change(before) });
  if (isDeepStrictEqual(before, after)) return;
  if (after.sources.length === 0 && after.lapsesAt === null) await tx.delete(owners, { id });
  else tx.save(owners, after);

  for (const key of unique([before.customerKey, customerKey])) {
    const heldBy = (row: OwnerRow): Source[] => (row.customerKey === key ? sourcesOf(row) : []);
    const [old, current] = [heldBy(before), heldBy(after)];
    const outdated = firstDifferences(old.filter(bearsOnBalances), current.filter(bearsOnBalances));
    for (const featureKey of firstDifferences(old, current).keys())
      await recompute(
        runtime,
        tx,
        { customerKey: key, featureKey },
        outdated.get(featureKey) ?? Infinity,
        provider,
      );
    await recomputePools(runtime, tx, key, outdated, provider);
  }
}

/** A credit pool pays for a feature only while the customer does not have it, so it follows that feature's sources. */
async function recomputePools(
  runtime: Runtime,
  tx: Transaction,
  customerKey: string,
  outdated: ReadonlyMap<string, Instant>,
  provider: Origin,
): Promise<void> {
  if (outdated.size === 0) return;
  const pools = await tx.pick(entitlements, ['featureKey'], { customerKey, meterSlug: ANY_METER });
  for (const { featureKey } of pools) {
    const costs = (await catalogOf(runtime, tx)).costsOf(featureKey);
    const changedAt = Math.min(
      ...costs.map((span) => Math.max(span.from, outdated.get(span.featureKey) ?? Infinity)),
    );
    if (changedAt === Infinity) continue;
    const row = await rewound(
      runtime,
      tx,
      await readRow(runtime, tx, { customerKey, featureKey }),
      changedAt,
    );
    await bringUpToDate(runtime, tx, [{ ...row, knownUsage: null }], provider);
  }
}

/** One with no limit does, because it spares packs. */
function bearsOnBalances(source: Source): boolean {
  return isMetered(source) || isUnlimited(source);
}

/** Reads an owner's row under the lock of its customer, and of the one that it is moving to. */
export async function lockOwned<Row extends { id: string; customerKey: string }>(
  tx: Transaction,
  table: Table<Row>,
  id: string,
  customerKey: string,
): Promise<Row | null> {
  await lockCustomer(tx, customerKey);
  const where = { id } as Where<Row>;
  const row = await tx.findOne(table, where);
  if (!row || row.customerKey === customerKey) return row;
  await lockCustomer(tx, row.customerKey);
  const locked = await tx.findOne(table, where);
  return locked?.customerKey === row.customerKey ? locked : lockOwned(tx, table, id, customerKey);
}
