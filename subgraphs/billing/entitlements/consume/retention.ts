import type { Table } from '../../../../platform/database/table.js';
import type { Where } from '../../../../platform/database/where.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { recurring } from '../../../../platform/subgraph/recurring.js';
import { addDuration, HOUR } from '../../../../platform/time/duration.js';
import { usageSettings } from '../../usage/settings.js';
import { reservations } from '../reservations/tables.js';
import { consumptions } from '../tables.js';

const ROWS_PER_STEP = 1000;

/** Idempotency keys, and reservations that hold nothing any more, are kept for as long as usage events are. */
export async function pruneConsumptions(runtime: Runtime): Promise<void> {
  const { retention } = runtime.settings.read(usageSettings);
  if (retention === undefined) return;
  const isOld = { lt: addDuration(runtime.clock.now(), retention, -1) };
  await prune(runtime, consumptions, { decidedAt: isOld });
  await prune(runtime, reservations, { heldUntil: null, createdAt: isOld });
}

async function prune<Row extends { id: string }>(
  runtime: Runtime,
  table: Table<Row>,
  where: Where<NoInfer<Row>>,
): Promise<void> {
  while (!runtime.isStopping) {
    const old = await runtime.database.read.find(table, where, { limit: ROWS_PER_STEP });
    if (old.length === 0) return;
    await runtime.database.write((tx) => tx.delete(table, { id: old.map(({ id }) => id) } as Where<Row>));
  }
}

export const consumptionRetention = recurring('consumption-retention', HOUR, pruneConsumptions);
