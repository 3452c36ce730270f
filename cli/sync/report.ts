import type { SyncChangesQuery, SyncProgressQuery, SyncTallyFragment } from '../commands/sync.generated.js';
import { warn } from '../output.js';

export type Progress = NonNullable<SyncProgressQuery['syncRun']>;
export type Change = NonNullable<SyncChangesQuery['syncRun']>['changes']['nodes'][number];
type Step = Progress['steps'][number];

const MARKS = { CREATED: '+', UPDATED: '~', DELETED: '-', UNREADABLE: '!' };

/** How often a long step is reported where lines can't be rewritten, as in a log. */
const LOG_INTERVAL_MS = 10_000;

/** Writes a line to stderr for each finished step, and keeps the present step up to date below them. */
export class ProgressDisplay {
  private reported = 0;
  private loggedAt = Date.now();

  show({ steps, status }: Progress): void {
    this.clear();
    for (const step of steps.slice(this.reported)) {
      if (step.status === 'PENDING')
        return status === 'RUNNING' ? this.showPresent(step, steps.length) : undefined;
      this.reported++;
      if (step.kind === 'LIST' || step.counts.fetched > 0) warn(describeStep(step));
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }

  private showPresent(step: Step, stepCount: number): void {
    const line = `[${this.reported + 1}/${stepCount}] ${describeStep(step)} ...`;
    if (process.stderr.isTTY) process.stderr.write(line.slice(0, process.stderr.columns - 1));
    else if (Date.now() - this.loggedAt >= LOG_INTERVAL_MS) {
      this.loggedAt = Date.now();
      warn(line);
    }
  }
}

export function describeChange({ action, kind, objectId, fields, error }: Change): string {
  const lines = fields.map(({ name, before, after }) =>
    before === null || after === null ? `    ${name} differs` : `    ${name}: ${before} -> ${after}`,
  );
  return [`${MARKS[action]} ${kind} ${objectId ?? error ?? ''}`, ...lines].join('\n');
}

export function summaryOf({ counts, dryRun }: Progress): string {
  return dryRun ? `Dry run: ${tally(counts)}. Nothing was changed.` : `In all: ${tally(counts)}.`;
}

function describeStep({ kind, name, status, note, counts }: Step): string {
  const subject = kind === 'LIST' ? name : `${name} that no list showed`;
  return `${subject}: ${status === 'SKIPPED' ? `skipped. ${note ?? ''}` : tally(counts)}`;
}

function tally({ fetched, created, updated, deleted, unreadable }: SyncTallyFragment): string {
  const differences = Object.entries({ new: created, changed: updated, gone: deleted, unreadable })
    .filter(([, count]) => count > 0)
    .map(([word, count]) => `${count} ${word}`);
  return `${fetched} fetched, ${differences.join(', ') || 'no differences'}`;
}
