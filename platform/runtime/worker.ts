import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from '../logger.js';
import { Signal } from './signal.js';

export interface Stoppable {
  stop(): Promise<void> | void;
}

/** Well under the one second within which a revocation must take effect. */
const POLL_INTERVAL_MS = 250;
const LONGEST_BACKOFF_MS = 2000;

/** Repeats `step` while it reports more work, then sleeps until woken or until the next poll. */
export class Worker implements Stoppable {
  private readonly woken = new Signal();
  private readonly stopping = new Signal();
  private isStopped = false;
  private readonly finished: Promise<void>;

  readonly wake = this.woken.raise;

  constructor(
    private readonly name: string,
    private readonly logger: Logger,
    private readonly step: () => Promise<boolean>,
    private readonly pollIntervalMs: number = POLL_INTERVAL_MS,
  ) {
    this.finished = this.run();
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    this.woken.raise();
    this.stopping.raise();
    await this.finished;
  }

  private async run(): Promise<void> {
    let failures = 0;
    // SQLite answers synchronously, so without the turn a busy worker would starve the sockets.
    for (await nextTurn(); !this.isStopped; await nextTurn()) {
      try {
        const hasMore = await this.step();
        failures = 0;
        if (!hasMore) await this.woken.wait(this.pollIntervalMs);
      } catch (error) {
        this.logger.error(
          { err: error, worker: this.name },
          'A background step failed and will be tried again.',
        );
        await this.stopping.wait(Math.min(50 * 2 ** failures++, LONGEST_BACKOFF_MS));
      }
    }
  }
}
