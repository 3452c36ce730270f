import { randomUUID } from 'node:crypto';
import type { Transaction } from '../database/transaction.js';
import type { Runtime } from '../runtime/runtime.js';
import type { Instant } from '../time/instant.js';
import { timers } from './tables.js';

export interface Timer {
  kind: string;
  /** Ignores the test clock. For retries and housekeeping, as opposed to billing. */
  onRealTime?: boolean;
  /** How many of this kind one process runs at once. */
  concurrency?: number;
  /** How long after its process dies another may repeat a run. A run that is alive renews its lease. */
  leaseMs?: number;
  /**
   * Runs at least once, at or after `dueAt`, so it must find out under a lock what is left to do.
   * If it throws, it runs again later and holds up no other subject.
   */
  run(runtime: Runtime, subject: string, dueAt: Instant): Promise<void>;
}

/** Sets the one timer of this kind for `subject`, replacing any earlier one. Null cancels it. */
export async function setTimer(
  runtime: Runtime,
  tx: Transaction,
  timer: Pick<Timer, 'kind' | 'onRealTime'>,
  subject: string,
  dueAt: Instant | null,
): Promise<void> {
  const { kind, onRealTime = false } = timer;
  if (dueAt === null) {
    await tx.delete(timers, { kind, subject });
    return;
  }
  tx.save(timers, {
    kind,
    subject,
    dueAt,
    onRealTime,
    token: randomUUID(),
    heldUntil: 0,
    failures: 0,
    error: null,
  });
  if (dueAt <= (onRealTime ? Date.now() : runtime.clock.now()))
    tx.afterCommit(() => runtime.wakeups.notify('timers'));
}
