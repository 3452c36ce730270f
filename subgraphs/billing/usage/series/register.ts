import { getOrCreate } from '../../../../platform/collections.js';
import type { Transaction } from '../../../../platform/database/transaction.js';
import type { Catalog } from '../../../../platform/pricing/catalog.js';
import { objectOf } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import type { Follower } from '../../../../platform/work/follower.js';
import { setTimer, type Timer } from '../../../../platform/work/timers.js';
import { catalogOf } from '../../catalog/client.js';
import { lockUsage } from '../events/log.js';
import { type UsageLog, usageEvents } from '../events/tables.js';
import { rollUp } from './roll-up.js';
import { type Series, seriesOfCatalog } from './series.js';
import { registeredSeries } from './tables.js';

const BACKFILL_SUBJECT = 'all';
/** Few enough that ingestion, which waits for the same lock, is not held up for long. */
const EVENTS_PER_STEP = 2000;

const seriesByCatalog = new WeakMap<Catalog, Series[]>();

/**
 * Starts the series that the catalog needs and the database lacks, and gives all that take in events.
 * Later events reach a new series as they arrive, and those up to the log's position by backfill.
 */
export async function registerSeries(
  runtime: Runtime,
  tx: Transaction,
  catalog: Catalog,
  log: UsageLog,
): Promise<Series[]> {
  const registered = (await tx.find(registeredSeries, {})).map(({ definition }) => definition);
  const ids = new Set(registered.map(({ id }) => id));
  const missing = getOrCreate(seriesByCatalog, catalog, () => seriesOfCatalog(catalog)).filter(
    ({ id }) => !ids.has(id),
  );
  for (const definition of missing)
    tx.save(registeredSeries, { id: definition.id, definition, pendingThrough: log.lastPosition });
  if (missing.length > 0 && log.lastPosition > 0)
    await setTimer(runtime, tx, backfillTimer, BACKFILL_SUBJECT, runtime.clock.now());
  return [...registered, ...missing];
}

export const seriesFollower: Follower = {
  name: 'usage-series',
  wants: ({ type }) => objectOf(type) === 'meter' || objectOf(type) === 'feature',
  async handle(runtime, tx) {
    const catalog = await catalogOf(runtime, tx);
    await registerSeries(runtime, tx, catalog, await lockUsage(tx));
  },
};

export const backfillTimer: Timer = {
  kind: 'usage-backfill',
  run: (runtime) => runtime.database.write((tx) => backfillOneStep(runtime, tx)),
};

/** Series that started together are filled together, from their newest event back. */
async function backfillOneStep(runtime: Runtime, tx: Transaction): Promise<void> {
  await lockUsage(tx);
  const pending = await tx.find(registeredSeries, { pendingThrough: { gt: 0 } });
  if (pending.length === 0) return;
  const through = Math.max(...pending.map(({ pendingThrough }) => pendingThrough));
  const filling = pending.filter(({ pendingThrough }) => pendingThrough === through);
  const events = await tx.find(
    usageEvents,
    { position: { lte: through } },
    { orderBy: { position: 'DESC' }, limit: EVENTS_PER_STEP },
  );
  await rollUp(
    runtime,
    tx,
    filling.map(({ definition }) => definition),
    events,
  );
  const pendingThrough = (events[EVENTS_PER_STEP - 1]?.position ?? 1) - 1;
  for (const series of filling) tx.save(registeredSeries, { ...series, pendingThrough });
  await setTimer(runtime, tx, backfillTimer, BACKFILL_SUBJECT, runtime.clock.now());
}
