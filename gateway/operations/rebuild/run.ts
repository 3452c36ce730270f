import { setImmediate as nextTurn } from 'node:timers/promises';
import { decodeTime, encodeTime } from 'ulid';
import { z } from 'zod';
import { rejection } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { DAY, SECOND } from '../../../platform/time/duration.js';
import { rebuildLeads } from '../../../platform/work/mirror/tables.js';
import { noteRebuilt } from './due.js';
import {
  BillingRebuildStepDocument,
  CatalogRebuildStepDocument,
  IdentityRebuildStepDocument,
} from './operations.generated.js';
import { surveyDeliveries } from './survey.js';
import type { RebuildPayload } from './types.js';

/** Well under the time after which proxies give up on a request. */
const CALL_BUDGET_MS = 10 * SECOND;
const RUN_LIFETIME_MS = DAY;
const MAX_LISTED_FAILURES = 20;

/** Billing comes last, since its entitlements read the catalog. */
const SUBGRAPHS = [
  ['identity', IdentityRebuildStepDocument],
  ['catalog', CatalogRebuildStepDocument],
  ['billing', BillingRebuildStepDocument],
] as const;

const amount = z.int32().min(0);

/** All that a run knows between calls. It travels in the cursor, so any process can take the next step. */
const runSchema = z.object({
  id: z.ulid().regex(/^[0-7]/),
  /** The last delivery that every subgraph had taken at the start. Later ones are applied by this version anyway. */
  through: z.int().min(0),
  /** The last one that was stored then. No subgraph takes the ignored and failed ones up to it unless they are queued again. */
  head: z.int().min(0).default(0),
  surveyedThrough: z.int().min(0).nullable(),
  subgraph: amount.max(SUBGRAPHS.length),
  isFirstStep: z.boolean(),
  deliveriesRead: amount,
  deliveriesRequeued: amount,
  objectsRemade: amount,
  failureCount: amount,
  failures: z.array(z.string()).max(MAX_LISTED_FAILURES),
});

type Run = z.infer<typeof runSchema>;

/** Works on a rebuild until it is done or the call's time is spent. It always takes at least one step. */
export async function rebuild(
  runtime: Runtime,
  cursor: string | null,
  budgetMs: number = CALL_BUDGET_MS,
): Promise<RebuildPayload> {
  const deadline = Date.now() + budgetMs;
  const run = cursor === null ? await startRun(runtime) : resumeRun(cursor);
  const isDone = (): boolean => run.subgraph === SUBGRAPHS.length;
  do {
    await advance(runtime, run);
    // SQLite answers synchronously, so without the turn requests would wait for the whole call.
    await nextTurn();
  } while (!isDone() && Date.now() < deadline && !runtime.isStopping);

  if (isDone()) await noteRebuilt(runtime, decodeTime(run.id));
  return { progress: run, cursor: isDone() ? null : Buffer.from(JSON.stringify(run)).toString('base64url') };
}

async function advance(runtime: Runtime, run: Run): Promise<void> {
  if (run.surveyedThrough !== null) {
    const page = await surveyDeliveries(runtime, run.id, run.surveyedThrough, run);
    run.surveyedThrough = page.next;
    run.deliveriesRead += page.read;
    run.deliveriesRequeued += page.requeued;
    return noteFailures(run, page.unreadable);
  }

  const next = SUBGRAPHS[run.subgraph];
  if (!next) return;
  const [name, operation] = next;
  const { step } = await runtime.peers.request(name, operation, { runId: run.id, isFirst: run.isFirstStep });
  run.objectsRemade += step.remade;
  noteFailures(run, step.failed);
  run.isFirstStep = step.remade + step.failed.length === 0;
  if (run.isFirstStep) run.subgraph++;
}

function noteFailures(run: Run, failed: readonly string[]): void {
  run.failureCount += failed.length;
  run.failures = [...run.failures, ...failed].slice(0, MAX_LISTED_FAILURES);
}

async function startRun({ database, inbox }: Runtime): Promise<Run> {
  await database.write((tx) =>
    tx.delete(rebuildLeads, { runId: { lt: encodeTime(Date.now() - RUN_LIFETIME_MS) } }),
  );
  const head = await inbox.head();
  return {
    id: newId(),
    through: Math.min(head, await inbox.appliedThrough()),
    head,
    surveyedThrough: 0,
    subgraph: 0,
    isFirstStep: true,
    deliveriesRead: 0,
    deliveriesRequeued: 0,
    objectsRemade: 0,
    failureCount: 0,
    failures: [],
  };
}

function resumeRun(cursor: string): Run {
  const run = runSchema.safeParse(decoded(cursor)).data;
  if (!run) throw rejection('INVALID', ['after'], 'This is not the cursor of a rebuild.');
  if (decodeTime(run.id) < Date.now() - RUN_LIFETIME_MS)
    throw rejection('CONFLICT', ['after'], 'This rebuild began over a day ago. Start a new one.');
  return run;
}

function decoded(cursor: string): unknown {
  try {
    return JSON.parse(Buffer.from(cursor, 'base64url').toString());
  } catch {
    return null;
  }
}
