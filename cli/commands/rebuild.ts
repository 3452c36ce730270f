import type { Command } from 'commander';
import { type Graph, type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { EXIT_FAILURE, print, printJson, warn } from '../output.js';
import { MirrorRebuildDocument, type MirrorRebuildMutation } from './rebuild.generated.js';

interface RebuildOptions extends TargetOptions {
  json?: boolean;
}

type Progress = NonNullable<MirrorRebuildMutation['mirrorRebuild']['progress']>;

export function registerRebuild(program: Command): void {
  withTargetOptions(program.command('rebuild'))
    .description(
      'Make the mirrored state again from the stored deliveries. It is safe beside a running server.',
    )
    .option('--json', 'print the result as JSON')
    .action(rebuild);
}

async function rebuild(options: RebuildOptions): Promise<void> {
  const progress = await withGraph(options, runToEnd);
  const { deliveriesRequeued, failureCount, failures } = progress;
  if (failureCount > 0) process.exitCode = EXIT_FAILURE;
  if (options.json) return printJson(progress);

  print(`Done. ${summaryOf(progress)}`);
  if (deliveriesRequeued > 0)
    print(`Failed or ignored deliveries queued again for the server: ${deliveriesRequeued}.`);
  if (failureCount > 0)
    warn(
      `Left as they were (${failureCount}): ${failures.join(', ')}${failureCount > failures.length ? ', …' : ''}`,
    );
}

async function runToEnd(graph: Graph): Promise<Progress> {
  for (let after: string | null = null; ;) {
    const result: MirrorRebuildMutation = await graph(MirrorRebuildDocument, { after });
    const { cursor, progress, userErrors } = result.mirrorRebuild;
    if (!progress) throw new Error(userErrors.map(({ message }) => message).join('\n'));
    if (cursor === null) return progress;
    warn(summaryOf(progress));
    after = cursor;
  }
}

function summaryOf({ deliveriesRead, objectsRemade }: Progress): string {
  return `Deliveries read: ${deliveriesRead}. Objects remade: ${objectsRemade}.`;
}
