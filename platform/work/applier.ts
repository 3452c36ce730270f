import { isTransient } from '../database/errors.js';
import { messageOf } from '../errors.js';
import { Checkpoint } from '../runtime/checkpoint.js';
import { isApplicable, withSubgraphFailure } from '../runtime/inbox/failures.js';
import { deliveries, type Delivery } from '../runtime/inbox/tables.js';
import type { SubgraphName } from '../runtime/peers.js';
import type { Runtime } from '../runtime/runtime.js';
import { Worker } from '../runtime/worker.js';
import { applyDeliveries, type Projector } from './mirror/mirror.js';

const BATCH_SIZE = 100;

export function applierCheckpoint(runtime: Runtime, subgraph: string): Checkpoint {
  return new Checkpoint(runtime.database, 'deliveries', subgraph);
}

/** Takes one subgraph through the inbox, in order. */
export function startApplier(
  runtime: Runtime,
  subgraph: SubgraphName,
  projectors: readonly Projector[],
): Worker {
  const { database, wakeups, logger } = runtime;
  const checkpoint = applierCheckpoint(runtime, subgraph);

  async function apply(from: number, batch: Delivery[]): Promise<void> {
    const last = batch.at(-1);
    if (!last) return;
    const accepted = batch.filter(isApplicable);
    try {
      await checkpoint.advance(from, last.position, (tx) =>
        applyDeliveries(runtime, tx, projectors, accepted),
      );
    } catch (error) {
      if (isTransient(error)) throw error;
      if (batch.length === 1) return setAside(from, last, error);
      // Some delivery in the batch is at fault. Taking them one by one finds it and spares the rest.
      for (const [index, delivery] of batch.entries())
        await apply(batch[index - 1]?.position ?? from, [delivery]);
    }
  }

  async function setAside(from: number, { id, position }: Delivery, error: unknown): Promise<void> {
    logger.error({ err: error, subgraph, deliveryId: id }, 'A delivery could not be applied.');
    await checkpoint.advance(from, position, async (tx) => {
      // Writing before reading holds the row, so that subgraphs which fail at once keep each other's errors.
      await tx.update(deliveries, { id, position }, { outcome: 'FAILED' });
      // It has left this position if it was queued again meanwhile, and then gets another try.
      const stored = await tx.findOne(deliveries, { id, position });
      if (stored)
        await tx.update(deliveries, { id }, withSubgraphFailure(stored, subgraph, messageOf(error)));
    });
  }

  const worker = new Worker(`${subgraph} inbox`, logger, async () => {
    const from = await checkpoint.position();
    const batch = await database.read.find(
      deliveries,
      { position: { gt: from } },
      { orderBy: { position: 'ASC' }, limit: BATCH_SIZE },
    );
    if (batch.length === 0) return false;
    await runtime.clock.refresh();
    await apply(from, batch);
    wakeups.notify('applied');
    return batch.length === BATCH_SIZE;
  });
  wakeups.on('deliveries', worker.wake);
  return worker;
}
