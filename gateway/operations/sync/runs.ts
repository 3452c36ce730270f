import { LockKind } from '../../../platform/database/locks.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import { rejection } from '../../../platform/errors.js';
import { newId } from '../../../platform/ids.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { addDuration, type Duration, HOUR } from '../../../platform/time/duration.js';
import type { Provider } from '../../../providers/provider.js';
import { hasApiKey } from './fetching.js';
import { planSteps } from './steps.js';
import { type Run, type RunStatus, sightings, syncChanges, syncRuns } from './tables.js';

/** After this long, the pages that a stopped run has read are too old to build on. */
const RESUMABLE_FOR = 6 * HOUR;
const KEPT_RUNS = 50;

/** One for each provider, so that it never has two runs under way. */
const syncLocks = new LockKind('sync', 20);

export interface StartOptions extends Pick<Run, 'dryRun' | 'allowMassDeletion' | 'trigger'> {
  restart: boolean;
}

export interface Started {
  id: string;
  isResumed: boolean;
}

/** Starts a run, or goes on with the one that is under way or was cut short. */
export function startRun(runtime: Runtime, provider: Provider, options: StartOptions): Promise<Started> {
  if (!hasApiKey(runtime, provider)) {
    const { variable } = provider.settings.apiKey;
    throw rejection(
      'NOT_CONFIGURED',
      ['input', 'provider'],
      `${variable} is not set, so nothing can be fetched.`,
    );
  }
  return runtime.database.write(async (tx) => {
    await tx.lock(syncLocks.of(provider.name));
    return begin(tx, provider, options);
  });
}

/** The interval counts from the end of the last run, so that slow runs never pile up. */
export async function startIfDue(
  { database }: Runtime,
  provider: Provider,
  interval: Duration,
): Promise<void> {
  const isDue = async (reader: typeof database.read): Promise<boolean> => {
    const last = await reader.findOne(syncRuns, { provider: provider.name, dryRun: false }, { id: 'DESC' });
    if (last && (last.finishedAt === null || addDuration(last.finishedAt, interval) > Date.now()))
      return false;
    return (await reader.count(syncRuns, { provider: provider.name, status: 'RUNNING' })) === 0;
  };
  if (!(await isDue(database.read))) return;
  await database.write(async (tx) => {
    await tx.lock(syncLocks.of(provider.name));
    if (!(await isDue(tx))) return;
    // A listing that keeps failing must not stop the ones before it from being read again.
    await begin(tx, provider, {
      trigger: 'SCHEDULE',
      dryRun: false,
      allowMassDeletion: false,
      restart: true,
    });
  });
}

export function cancelRun({ database }: Runtime, id: string): Promise<void> {
  return database.write(async (tx) => {
    const run = await tx.findOne(syncRuns, { id });
    if (!run) throw rejection('NOT_FOUND', ['id'], 'There is no sync run with this id.');
    await tx.lock(syncLocks.of(run.provider));
    if (!(await finishRun(tx, { id }, 'CANCELED')))
      throw rejection('CONFLICT', ['id'], 'This sync run has already ended.');
  });
}

/** Tells whether the run was still under way. */
export async function finishRun(
  tx: Transaction,
  run: { id: string; holder?: string | null },
  status: Exclude<RunStatus, 'RUNNING'>,
  error: string | null = null,
): Promise<boolean> {
  const ending = { status, error, finishedAt: Date.now(), holder: null, heldUntil: null };
  if (!(await tx.update(syncRuns, { ...run, status: 'RUNNING' }, ending))) return false;
  if (status !== 'FAILED') await tx.delete(sightings, { runId: run.id });
  return true;
}

async function begin(tx: Transaction, provider: Provider, options: StartOptions): Promise<Started> {
  const { dryRun, allowMassDeletion, trigger, restart } = options;
  const now = Date.now();
  const running = await tx.findOne(syncRuns, { provider: provider.name, status: 'RUNNING' });
  if (running && restart) await finishRun(tx, { id: running.id }, 'CANCELED');
  else if (running && (running.heldUntil ?? Infinity) <= now)
    await finishRun(tx, { id: running.id }, 'FAILED', 'It was interrupted.');
  else if (running?.dryRun === dryRun) {
    if (allowMassDeletion) await tx.update(syncRuns, { id: running.id }, { allowMassDeletion });
    return { id: running.id, isResumed: true };
  } else if (running) {
    const what = running.dryRun ? 'A dry run' : 'A sync';
    throw rejection(
      'CONFLICT',
      ['input', 'provider'],
      `${what} of this provider is under way. Wait for it, or restart.`,
    );
  }

  const fresh = { status: 'RUNNING', allowMassDeletion, error: null, finishedAt: null } as const;
  const last = await tx.findOne(syncRuns, { provider: provider.name, dryRun }, { id: 'DESC' });
  if (!restart && !dryRun && last?.status === 'FAILED' && isResumable(last, now)) {
    await tx.update(syncRuns, { id: last.id }, fresh);
    return { id: last.id, isResumed: true };
  }

  if (last) await tx.delete(sightings, { runId: last.id });
  await forgetOldRuns(tx, provider);
  const id = newId();
  const steps = planSteps(provider.api.listings);
  const times = { startedAt: now, progressedAt: now, holder: null, heldUntil: null };
  await tx.insert(syncRuns, [{ ...fresh, ...times, id, provider: provider.name, trigger, dryRun, steps }]);
  return { id, isResumed: false };
}

function isResumable({ progressedAt, steps }: Run, now: number): boolean {
  const hasBegun = steps.some(({ status, cursor }) => status !== 'PENDING' || cursor !== null);
  return hasBegun && now - progressedAt < RESUMABLE_FOR;
}

async function forgetOldRuns(tx: Transaction, { name }: Provider): Promise<void> {
  const runs = await tx.find(syncRuns, { provider: name }, { orderBy: { id: 'DESC' } });
  for (const { id } of runs.slice(KEPT_RUNS - 1)) {
    await tx.delete(sightings, { runId: id });
    await tx.delete(syncChanges, { runId: id });
    await tx.delete(syncRuns, { id });
  }
}
