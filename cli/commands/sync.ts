import { setTimeout as sleep } from 'node:timers/promises';
import { Argument, type Command } from 'commander';
import { SettingsError } from '../../platform/config/settings.js';
import type { Provider } from '../../providers/provider.js';
import { findProvider, providers } from '../../providers/registry.js';
import { type Graph, type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { untilStopped } from '../lifecycle.js';
import { EXIT_FAILURE, print, printJson, warn } from '../output.js';
import { type Change, describeChange, type Progress, ProgressDisplay, summaryOf } from '../sync/report.js';
import {
  SyncChangesDocument,
  type SyncChangesQuery,
  SyncProgressDocument,
  SyncStartDocument,
} from './sync.generated.js';

const POLL_INTERVAL_MS = 200;

interface SyncOptions extends TargetOptions {
  dryRun?: boolean;
  restart?: boolean;
  allowMassDeletion?: boolean;
  json?: boolean;
}

export function registerSync(program: Command): void {
  withTargetOptions(program.command('sync'))
    .description("Import a provider's account, and repair what its webhooks missed.")
    .addArgument(new Argument('<provider>').choices(providers.map(({ name }) => name.toLowerCase())))
    .option('--dry-run', 'show the differences and repair none')
    .option('--restart', 'start from the beginning instead of resuming a run that was cut short')
    .option('--allow-mass-deletion', 'delete even if most of what is mirrored is gone from the provider')
    .option('--json', 'print the run and its differences as JSON')
    .action(async (name: string, options: SyncOptions) => {
      const provider = findProvider(name) as Provider;
      await withGraph(options, async (graph, runtime) => {
        const id = await start(graph, provider, options);
        if (runtime) (await import('../sync/work.js')).workOnSync(runtime, provider);
        await report(graph, await follow(graph, id), options);
      });
    });
}

async function start(graph: Graph, provider: Provider, options: SyncOptions): Promise<string> {
  const { dryRun, restart, allowMassDeletion } = options;
  const { syncStart } = await graph(SyncStartDocument, {
    input: { provider: provider.name, dryRun, restart, allowMassDeletion },
  });
  const messages = syncStart.userErrors.map(({ message }) => message);
  if (syncStart.userErrors.some(({ code }) => code === 'NOT_CONFIGURED')) throw new SettingsError(messages);
  if (!syncStart.run) throw new Error(messages.join('\n'));
  if (syncStart.isResumed) warn('Resuming an earlier run. Add --restart to start from the beginning.');
  return syncStart.run.id;
}

async function follow(graph: Graph, id: string): Promise<Progress> {
  const display = new ProgressDisplay();
  let isInterrupted = false;
  void untilStopped().then(() => (isInterrupted = true));
  try {
    for (;;) {
      const { syncRun: run } = await graph(SyncProgressDocument, { id });
      if (!run) throw new Error(`The sync run ${id} is no longer kept.`);
      display.show(run);
      if (run.status !== 'RUNNING' || isInterrupted) return run;
      await sleep(POLL_INTERVAL_MS);
    }
  } finally {
    display.clear();
  }
}

async function report(graph: Graph, run: Progress, { json }: SyncOptions): Promise<void> {
  const changes = await changesOf(graph, run.id);
  if (json) printJson({ ...run, changes });
  else {
    const shown = changes.filter(({ action }) => run.dryRun || action === 'UNREADABLE');
    for (const change of shown) print(describeChange(change));
    const { created, updated, deleted, unreadable } = run.counts;
    const unlisted = created + updated + deleted + unreadable - changes.length;
    if (run.dryRun && unlisted > 0) print(`... and ${unlisted} more`);
    print(summaryOf(run));
  }
  if (run.status === 'RUNNING')
    warn('Interrupted. A running server goes on with it; so does this command, if run again.');
  if (run.status === 'CANCELED') warn('The run was canceled.');
  if (run.status === 'FAILED') warn(`The run failed. ${run.error ?? ''}`);
  if (run.status !== 'SUCCEEDED' || run.counts.unreadable > 0) process.exitCode = EXIT_FAILURE;
}

async function changesOf(graph: Graph, id: string): Promise<Change[]> {
  const changes: Change[] = [];
  let after: string | null = null;
  do {
    const { syncRun }: SyncChangesQuery = await graph(SyncChangesDocument, { id, after });
    changes.push(...(syncRun?.changes.nodes ?? []));
    after = syncRun?.changes.pageInfo.hasNextPage ? syncRun.changes.pageInfo.endCursor : null;
  } while (after !== null);
  return changes;
}
