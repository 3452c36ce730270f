import { chunksOf } from '../../../platform/collections.js';
import type { JsonObject } from '../../../platform/json.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { type ApiClient, ApiError } from '../../../providers/api/client.js';
import type { Known, Listing } from '../../../providers/api/listing.js';
import type { Provider } from '../../../providers/provider.js';
import { providerNamed } from '../../../providers/registry.js';
import { refuseMassDeletion, refuseOtherAccount, scanMirror } from './absences.js';
import type { ChangeAction } from './changes.js';
import { Comparer, deletes, type Finding, storeFindings } from './compare.js';
import { connect, mirrorOf, SyncError, untilApplied } from './fetching.js';
import { type Step, sumCounts } from './steps.js';
import { type Run, sightings, syncChanges, syncRuns } from './tables.js';

const KEPT_CHANGES = 1000;
const FETCHES_AT_ONCE = 4;

/** The run was canceled, or another process has taken it over. */
export class RunLost extends Error {}

/** One process's work on a run, from where its steps stand. It saves its place after each page. */
export class Pass {
  private readonly provider: Provider;
  private readonly api: ApiClient;
  private readonly comparer: Comparer;
  private lastPage = '';

  constructor(
    private readonly runtime: Runtime,
    private readonly run: Run,
    private readonly signal: AbortSignal,
  ) {
    this.provider = providerNamed(run.provider);
    this.api = connect(runtime, this.provider, signal);
    this.comparer = new Comparer(runtime, this.provider, run.dryRun);
  }

  async complete(): Promise<void> {
    if (sumCounts(this.run.steps.map(({ counts }) => counts)).fetched === 0) {
      await untilApplied(this.runtime, this.signal);
      await refuseOtherAccount(this.runtime.database.read, this.run, this.provider.api.listings, this.isGone);
    }
    for (const step of this.run.steps) {
      if (step.status !== 'PENDING') continue;
      const listing = this.provider.api.listings.find(({ name }) => name === step.name);
      const skipped = this.run.steps.find(({ name, status }) => name === step.name && status === 'SKIPPED');
      if (!listing || skipped) await this.save(step, { status: 'SKIPPED' });
      else if (step.kind === 'LIST') await this.list(step, listing);
      else await this.verify(step, listing);
    }
    await untilApplied(this.runtime, this.signal);
  }

  private readonly isGone = async (listing: Listing, known: Known): Promise<boolean> => {
    const payloads = (await listing.fetchOne?.(this.api, known, mirrorOf(this.runtime))) ?? [];
    // A comparer of its own, since nothing of this is stored.
    return (await new Comparer(this.runtime, this.provider, true).compare(payloads)).some(deletes);
  };

  private async list(step: Step, listing: Listing): Promise<void> {
    for (let isResuming = step.cursor !== null; step.status === 'PENDING'; isResuming = false) {
      try {
        await this.listPage(step, listing);
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        const status = error.status ?? 0;
        if (listing.isOptional && step.cursor === null && [402, 403, 404].includes(status))
          await this.save(step, { status: 'SKIPPED', note: error.message });
        // The stored cursor may have expired, or may name an object that has since been deleted.
        else if (isResuming && [400, 404, 422].includes(status)) await this.save(step, { cursor: null });
        else throw error;
      }
    }
  }

  private async listPage(step: Step, listing: Listing): Promise<void> {
    const page = await listing.page?.(this.api, step.cursor, mirrorOf(this.runtime));
    const cursor = page?.next ?? null;
    const contents = JSON.stringify(page?.payloads.map(({ data }) => data));
    // A server that ignores the cursor would otherwise be paged forever.
    const isRepeat = step.cursor !== null && page?.payloads.length !== 0 && contents === this.lastPage;
    if (cursor !== null && (cursor === step.cursor || isRepeat))
      throw new SyncError(
        `The provider's list of ${listing.name} does not advance from one page to the next.`,
      );
    this.lastPage = contents;
    await this.take(step, await this.compare(page?.payloads ?? []), cursor);
  }

  private async verify(step: Step, listing: Listing): Promise<void> {
    const { read } = this.runtime.database;
    const lookUp = mirrorOf(this.runtime);
    let mayDelete = false;
    await untilApplied(this.runtime, this.signal);
    while (step.status === 'PENDING') {
      const { absent, next } = await scanMirror(read, this.run, listing, step.cursor);
      for (const chunk of chunksOf(absent, FETCHES_AT_ONCE)) {
        const fetched = await Promise.all(
          chunk.map(async (known) => (await listing.fetchOne?.(this.api, known, lookUp)) ?? []),
        );
        const findings = await this.compare(fetched.flat());
        if (!mayDelete && findings.some(deletes)) {
          await refuseMassDeletion(read, this.run, listing);
          mayDelete = true;
        }
        await this.take(step, findings, chunk.at(-1)?.mirroredId ?? null);
      }
      await this.take(step, [], next);
    }
  }

  private async compare(payloads: readonly JsonObject[]): Promise<Finding[]> {
    await untilApplied(this.runtime, this.signal);
    return this.comparer.compare(payloads);
  }

  /** Stores before it moves the cursor, so a crash in between only repeats a page. */
  private async take(step: Step, findings: readonly Finding[], cursor: string | null): Promise<void> {
    this.signal.throwIfAborted();
    if (!this.run.dryRun) await storeFindings(this.runtime, this.provider, findings);
    const changes = findings.flatMap((finding) => finding.changes);
    const count = (wanted: ChangeAction): number => changes.filter(({ action }) => action === wanted).length;
    const added = {
      fetched: findings.length,
      created: count('CREATED'),
      updated: count('UPDATED'),
      deleted: count('DELETED'),
      unreadable: count('UNREADABLE'),
    };
    const status = cursor === null ? 'DONE' : 'PENDING';
    await this.save(step, { status, cursor, counts: sumCounts([step.counts, added]) }, findings);
  }

  private async save(step: Step, progress: Partial<Step>, findings: readonly Finding[] = []): Promise<void> {
    const { id: runId, holder, steps } = this.run;
    const { created, updated, deleted, unreadable } = sumCounts(steps.map(({ counts }) => counts));
    const recorded = created + updated + deleted + unreadable;
    const changes = findings
      .flatMap((finding) => finding.changes)
      .slice(0, Math.max(KEPT_CHANGES - recorded, 0));
    const listing = this.provider.api.listings.find(({ name }) => name === step.name);
    // An object that is only named inside another, such as the customer of an old invoice, may be gone.
    const seen = findings
      .flatMap(({ facts }) => facts)
      .filter(({ kind }) => kind === listing?.kind || kind === listing?.childKind);

    Object.assign(step, progress);
    await this.runtime.database.write(async (tx) => {
      if (!(await tx.update(syncRuns, { id: runId, holder }, { steps, progressedAt: Date.now() })))
        throw new RunLost();
      for (const { kind, id } of seen) tx.save(sightings, { runId, kind, id });
      changes.forEach((change, index) => tx.save(syncChanges, { runId, number: recorded + index, change }));
    });
  }
}
