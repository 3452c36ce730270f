import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { recurring } from '../../../../platform/subgraph/recurring.js';
import { addDuration, HOUR } from '../../../../platform/time/duration.js';
import { usageSettings } from '../../usage/settings.js';
import { consumptions } from '../tables.js';

const ROWS_PER_STEP = 1000;

/** Idempotency keys are kept for as long as usage events are. */
export async function pruneConsumptions(runtime: Runtime): Promise<void> {
  const { retention } = runtime.settings.read(usageSettings);
  if (retention === undefined) return;
  const decidedAt = { lt: addDuration(runtime.clock.now(), retention, -1) };
  while (!runtime.isStopping) {
    const old = await runtime.database.read.find(consumptions, { decidedAt }, { limit: ROWS_PER_STEP });
    if (old.length === 0) return;
    await runtime.database.write((tx) => tx.delete(consumptions, { id: old.map(({ id }) => id) }));
  }
}

export const consumptionRetention = recurring('consumption-retention', HOUR, pruneConsumptions);
