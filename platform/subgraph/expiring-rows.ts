import { encodeTime } from 'ulid';
import type { Setting } from '../config/settings.js';
import type { Table } from '../database/table.js';
import type { Transaction } from '../database/transaction.js';
import { optionalRange, type OrderBy, type Range, type Where } from '../database/where.js';
import type { Runtime } from '../runtime/runtime.js';
import { addDuration, type Duration, HOUR } from '../time/duration.js';
import type { Instant } from '../time/instant.js';
import type { Module } from './module.js';
import { recurring } from './recurring.js';

const BATCH_SIZE = 400;

/** The ULIDs made from one real instant up to another. Either end may be open. */
export function idsBetween(
  from: Instant | null | undefined,
  to: Instant | null | undefined,
): Range<string> | undefined {
  const firstAt = (instant: Instant | null | undefined): string | undefined =>
    instant == null ? undefined : encodeTime(Math.max(instant, 0));
  return optionalRange({ gte: firstAt(from), lt: firstAt(to) });
}

/** Deletes the rows whose ULIDs are older than `retention`, every hour and a few at a time. */
export function expiringRows<Row extends { id: string }>(
  table: Table<Row>,
  retention: Setting<Duration>,
  deleteDependents: (tx: Transaction, ids: string[]) => Promise<unknown>,
): Module {
  const settings = { retention };

  async function deleteSome(runtime: Runtime): Promise<boolean> {
    const cutoff = addDuration(Date.now(), runtime.settings.read(settings).retention, -1);
    const expired = await runtime.database.read.find(table, { id: idsBetween(null, cutoff) } as Where<Row>, {
      orderBy: { id: 'ASC' } as OrderBy<Row>,
      limit: BATCH_SIZE,
    });
    if (expired.length === 0) return false;
    const ids = expired.map(({ id }) => id);
    await runtime.database.write(async (tx) => {
      await deleteDependents(tx, ids);
      await tx.delete(table, { id: ids } as Where<Row>);
    });
    return ids.length === BATCH_SIZE;
  }

  const deletion = recurring(`${table.name.replaceAll('_', '-')}-retention`, HOUR, async (runtime) => {
    for (let hasMore = true; hasMore && !runtime.isStopping;) hasMore = await deleteSome(runtime);
  });
  return { settings: [settings], parts: [deletion] };
}
