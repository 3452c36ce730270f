import { messageOf } from '../errors.js';
import type { Runtime } from '../runtime/runtime.js';
import { type Stoppable, Worker } from '../runtime/worker.js';
import { MINUTE, SECOND } from '../time/duration.js';
import { Lease } from './lease.js';
import { type TimerRow, timers } from './tables.js';
import type { Timer } from './timers.js';

const DEFAULT_CONCURRENCY = 32;
const DEFAULT_LEASE_MS = 10 * SECOND;
const LONGEST_RETRY_MS = 10 * MINUTE;

interface Lane {
  timer: Timer;
  running: Map<string, Promise<void>>;
}

interface Claim {
  lane: Lane;
  row: TimerRow;
  lease: Lease<TimerRow>;
}

/** Finds due timers by index and runs them. Each kind has its own lane, so a slow one delays no other. */
export class TimerRunner implements Stoppable {
  private readonly lanes: Map<string, Lane>;
  private readonly worker: Worker;

  constructor(
    private readonly runtime: Runtime,
    definitions: readonly Timer[],
  ) {
    this.lanes = new Map(definitions.map((timer) => [timer.kind, { timer, running: new Map() }]));
    this.worker = new Worker('timers', runtime.logger, () => this.startDue());
    runtime.wakeups.on('timers', this.worker.wake);
  }

  async stop(): Promise<void> {
    await this.worker.stop();
    await Promise.all([...this.lanes.values()].flatMap(({ running }) => [...running.values()]));
  }

  private async startDue(): Promise<boolean> {
    await this.runtime.clock.refresh();
    const due = [...(await this.findDue(false)), ...(await this.findDue(true))];
    const chosen = [...this.lanes.values()].flatMap((lane) =>
      due
        .filter(({ kind, subject }) => kind === lane.timer.kind && !lane.running.has(subject))
        .slice(0, roomIn(lane))
        .map((row) => ({ lane, row })),
    );
    if (chosen.length === 0) return false;

    const claimed = await this.runtime.database.write(async (tx) => {
      const won: Claim[] = [];
      for (const { lane, row } of chosen) {
        const durationMs = lane.timer.leaseMs ?? DEFAULT_LEASE_MS;
        const lease = await Lease.claim(
          this.runtime,
          tx,
          { table: timers, tokenColumn: 'token', durationMs },
          row,
        );
        if (lease) won.push({ lane, row, lease });
      }
      return won;
    });
    for (const { lane, row, lease } of claimed) {
      const run = this.run(lane.timer, row, lease)
        .catch((error: unknown) =>
          this.runtime.logger.error({ err: error }, "A timer's outcome was not stored."),
        )
        .finally(() => {
          lane.running.delete(row.subject);
          this.worker.wake();
        });
      lane.running.set(row.subject, run);
    }
    return true;
  }

  private async findDue(onRealTime: boolean): Promise<TimerRow[]> {
    const kind = [...this.lanes.values()]
      .filter((lane) => roomIn(lane) > 0 && (lane.timer.onRealTime ?? false) === onRealTime)
      .map(({ timer }) => timer.kind);
    if (kind.length === 0) return [];
    const now = onRealTime ? Date.now() : this.runtime.clock.now();
    return this.runtime.database.read.find(
      timers,
      { onRealTime, dueAt: { lte: now }, kind, heldUntil: { lte: Date.now() } },
      { orderBy: { dueAt: 'ASC' }, limit: 100 },
    );
  }

  private async run(
    timer: Timer,
    { kind, subject, dueAt, failures }: TimerRow,
    lease: Lease<TimerRow>,
  ): Promise<void> {
    const { database, logger } = this.runtime;
    try {
      await lease.keepDuring(() => timer.run(this.runtime, subject, dueAt));
    } catch (error) {
      logger.error({ err: error, timer: kind, subject }, 'A timer failed and will run again.');
      const heldUntil = Date.now() + Math.min(SECOND * 2 ** failures, LONGEST_RETRY_MS);
      const retry = { heldUntil, failures: failures + 1, error: messageOf(error) };
      await database.write((tx) => tx.update(timers, lease.heldRow, retry));
      return;
    }
    await database.write((tx) => tx.delete(timers, lease.heldRow));
  }
}

function roomIn({ timer, running }: Lane): number {
  return (timer.concurrency ?? DEFAULT_CONCURRENCY) - running.size;
}
