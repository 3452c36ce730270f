import type { ProviderName } from '../../../platform/ids.js';
import type { Connection, PageArgs } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { sumCounts } from './steps.js';
import { type Run, syncChanges, syncRuns } from './tables.js';
import type { SyncChange, SyncRun, SyncRunsArgs } from './types.js';

const loadRow = rowLoader(syncRuns, 'id');

export async function loadRun(context: Context, id: string): Promise<SyncRun | null> {
  const run = await loadRow(context, id);
  return run && viewOf(run);
}

export function listRuns(context: Context, args: SyncRunsArgs): Promise<Connection<SyncRun>> {
  return loadPage(context, args, {
    table: syncRuns,
    where: {
      provider: (args.provider ?? undefined) as ProviderName | undefined,
      status: args.status ?? undefined,
    },
    orderBy: { id: 'DESC' },
    toNode: viewOf,
  });
}

export function listChanges(
  context: Context,
  runId: string,
  args: PageArgs,
): Promise<Connection<SyncChange>> {
  return loadPage(context, args, {
    table: syncChanges,
    where: { runId },
    orderBy: { number: 'ASC' },
    toNode: ({ change }) => change,
  });
}

function viewOf(run: Run): SyncRun {
  return { ...run, counts: sumCounts(run.steps.map(({ counts }) => counts)) };
}
