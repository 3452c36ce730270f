import type { Transaction } from '../database/transaction.js';
import type { Runtime } from '../runtime.js';
import { Checkpoint } from '../work/checkpoint.js';
import { Worker } from '../work/worker.js';
import type { LoggedEvent } from './tables.js';

/** Acts on events exactly once and in order, across restarts and replicas. */
export interface Follower {
  name: string;
  wants(event: LoggedEvent): boolean;
  /** If it throws, the same events come again. Leave slow or fallible work to a timer. */
  handle(runtime: Runtime, tx: Transaction, events: LoggedEvent[]): Promise<void>;
}

const BATCH_SIZE = 500;

export function followerCheckpoint(runtime: Runtime, follower: Follower): Checkpoint {
  return new Checkpoint(runtime.database, 'events', follower.name);
}

export function startFollower(runtime: Runtime, follower: Follower): Worker {
  const checkpoint = followerCheckpoint(runtime, follower);
  let reached = -1;
  const worker = new Worker(follower.name, runtime.logger, async () => {
    // Following the feed means that caches have already dropped whatever these events outdate.
    const upTo = runtime.feed.position;
    if (reached >= upTo) return false;
    reached = await checkpoint.position();
    const batch = await runtime.events.read({ position: { gt: reached, lte: upTo } }, BATCH_SIZE);
    const last = batch.at(-1);
    if (!last) return false;
    const wanted = batch.filter((event) => follower.wants(event));
    if (wanted.length > 0) await runtime.clock.refresh();
    await checkpoint.advance(reached, last.position, async (tx) => {
      if (wanted.length > 0) await follower.handle(runtime, tx, wanted);
    });
    reached = last.position;
    return true;
  });
  runtime.feed.listen(worker.wake);
  return worker;
}
