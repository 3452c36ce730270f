import type { ProviderName } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type Stoppable, Worker } from '../../../platform/runtime/worker.js';
import { SECOND } from '../../../platform/time/duration.js';
import { isHeld, Lease, type LeaseTerms } from '../../../platform/work/lease.js';
import { ApiError } from '../../../providers/api/client.js';
import type { Provider } from '../../../providers/provider.js';
import { providers } from '../../../providers/registry.js';
import { hasApiKey, SyncError } from './fetching.js';
import { Pass, RunLost } from './pass.js';
import { finishRun, startIfDue } from './runs.js';
import { syncSettings } from './settings.js';
import { type Run, syncRuns } from './tables.js';

const LEASE: LeaseTerms<Run> = { table: syncRuns, tokenColumn: 'holder', durationMs: 8 * SECOND };

interface Held {
  lease: Lease<Run>;
  stopping: AbortController;
  finished: Promise<void>;
}

/** Works on runs under a lease, so that each has one process at a time and outlives that process. */
export class SyncRunner implements Stoppable {
  private readonly held = new Map<ProviderName, Held>();
  private worker: Worker | null = null;

  constructor(private readonly runtime: Runtime) {}

  /** With `only`, it works on that provider alone and keeps no schedule. */
  start(only?: Provider): void {
    const { runtime } = this;
    const served = (only ? [only] : providers).filter((provider) => hasApiKey(runtime, provider));
    if (served.length === 0) return;
    const interval = only ? undefined : runtime.settings.read(syncSettings).interval;
    const step = async (): Promise<boolean> => {
      // A run that was canceled or taken over stops in the middle of its call.
      for (const { lease, stopping } of this.held.values()) if (await lease.isLost()) stopping.abort();
      if (interval) for (const provider of served) await startIfDue(runtime, provider, interval);
      const provider = served.map(({ name }) => name);
      for (const run of await runtime.database.read.find(syncRuns, { status: 'RUNNING', provider }))
        await this.claim(run);
      return false;
    };
    this.worker = new Worker('sync', runtime.logger, step, SECOND);
    runtime.own(this);
  }

  wake(): void {
    this.worker?.wake();
  }

  async stop(): Promise<void> {
    await this.worker?.stop();
    for (const { stopping, finished } of [...this.held.values()]) {
      stopping.abort();
      await finished;
    }
  }

  private async claim(seen: Run): Promise<void> {
    const { id, provider } = seen;
    if (this.held.has(provider) || isHeld(seen)) return;
    const claimed = await this.runtime.database.write(async (tx) => {
      const lease = await Lease.claim(this.runtime, tx, LEASE, seen, { status: 'RUNNING' });
      const run = lease && (await tx.findOne(syncRuns, { id }));
      return run && { run, lease };
    });
    if (!claimed) return;
    const { run, lease } = claimed;
    const stopping = new AbortController();
    const finished = this.work(run, lease, stopping.signal)
      .catch((error: unknown) =>
        this.runtime.logger.error({ err: error }, "A sync run's outcome was not stored."),
      )
      .finally(() => {
        // Ends the calls that were under way beside the one that failed.
        stopping.abort();
        this.held.delete(provider);
        this.wake();
      });
    this.held.set(provider, { lease, stopping, finished });
  }

  private async work(run: Run, lease: Lease<Run>, signal: AbortSignal): Promise<void> {
    const { database, logger } = this.runtime;
    const { id, holder, provider } = run;
    try {
      await lease.keepDuring(() => new Pass(this.runtime, run, signal).complete());
      await database.write((tx) => finishRun(tx, { id, holder }, 'SUCCEEDED'));
    } catch (error) {
      if (signal.aborted || error instanceof RunLost) {
        await database.write((tx) =>
          tx.update(syncRuns, lease.heldRow, { holder: null, heldUntil: Date.now() }),
        );
        return;
      }
      const isExpected = error instanceof ApiError || error instanceof SyncError;
      const reason = isExpected ? error.message : 'An internal error stopped it. The log has the details.';
      if (isExpected) logger.warn({ provider, runId: id, reason }, 'A sync run failed.');
      else logger.error({ err: error, provider, runId: id }, 'A sync run failed.');
      await database.write((tx) => finishRun(tx, { id, holder }, 'FAILED', reason));
    }
  }
}

export function syncRunner(runtime: Runtime): SyncRunner {
  return new SyncRunner(runtime);
}
