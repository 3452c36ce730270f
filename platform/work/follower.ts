import type { Transaction } from '../database/transaction.js';
import { Checkpoint } from '../runtime/checkpoint.js';
import type { LoggedEvent } from '../runtime/events/tables.js';
import type { Runtime } from '../runtime/runtime.js';
import { Worker } from '../runtime/worker.js';

/** Acts on events exactly once and in order, across restarts and replicas. */
export interface Follower<Answer = unknown> {
  name: string;
  wants(event: LoggedEvent): boolean;
  /** Runs before the write, which may not ask another subgraph. `handle` gets the answer. */
  ask?(runtime: Runtime, events: LoggedEvent[]): Promise<Answer>;
  /** If it throws, the same events come again. Leave slow or fallible work to a timer. */
  handle(runtime: Runtime, tx: Transaction, events: LoggedEvent[], answer: Answer): Promise<void>;
}

const BATCH_SIZE = 500;
/** Passing unwanted events is worth a commit only this often, unless somebody waits for it. */
const IDLE_COMMIT_INTERVAL_MS = 200;

export function followerCheckpoint(runtime: Runtime, follower: Follower): Checkpoint {
  return new Checkpoint(runtime.database, 'events', follower.name);
}

export function startFollower(runtime: Runtime, follower: Follower): Worker {
  const { feed, clock, wakeups, logger } = runtime;
  const checkpoint = followerCheckpoint(runtime, follower);
  /** Each event up to `passed` is done or unwanted, and the checkpoint is at least at `stored`. */
  let passed: number | undefined;
  let stored = 0;
  let idleCommitAt = 0;

  const worker = new Worker(follower.name, logger, async () => {
    passed ??= stored = await checkpoint.position();
    // Following the feed means that caches have already dropped whatever these events outdate.
    const batch = await feed.heardAfter(passed, BATCH_SIZE);
    const through = batch.at(-1)?.position ?? passed;
    const wanted = batch.filter((event) => follower.wants(event));
    if (wanted.length === 0 && (through <= stored || performance.now() < idleCommitAt)) {
      passed = through;
      return batch.length === BATCH_SIZE;
    }

    idleCommitAt = performance.now() + IDLE_COMMIT_INTERVAL_MS;
    stored = await checkpoint.position();
    const left = wanted.filter(({ position }) => position > stored);
    if (left.length > 0) await clock.refresh();
    const answer = left.length > 0 ? await follower.ask?.(runtime, left) : undefined;
    const handle = (tx: Transaction): Promise<void> | void =>
      left.length > 0 ? follower.handle(runtime, tx, left, answer) : undefined;
    if (stored < through && (await checkpoint.advance(stored, through, handle))) stored = through;
    passed = Math.max(passed, stored);
    return true;
  });
  feed.listen(worker.wake);
  wakeups.on('settling', () => {
    idleCommitAt = 0;
    worker.wake();
  });
  return worker;
}
