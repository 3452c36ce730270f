import type { Command } from 'commander';
import { messageOf } from '../../platform/errors.js';
import { type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { readTextFile } from '../files.js';
import type { readKeyLines } from '../keys/file.js';
import { importKeyLines } from '../keys/import.js';
import { EXIT_FAILURE, print, printJson, warn } from '../output.js';

interface ImportOptions extends TargetOptions {
  bucket?: string;
  dryRun?: boolean;
  json?: boolean;
}

export function registerKeys(program: Command): void {
  const keys = program
    .command('keys')
    .description('Work with the API keys that you issue to your customers.');
  withTargetOptions(keys.command('import'))
    .description('Take over existing keys. Only their hashes are kept, and running it again is safe.')
    .argument(
      '<file>',
      'a CSV file with the columns key or sha256, consumer or customerKey, and optionally description and expiresAt',
    )
    .option('--bucket <name>', 'the bucket of their consumers (default: default)')
    .option('--dry-run', 'check and count the keys, and import none')
    .option('--json', 'print the result as JSON')
    .action(importKeys);
}

async function importKeys(file: string, options: ImportOptions): Promise<void> {
  const { lines, problems } = await readKeyFile(file);
  const report =
    problems.length > 0
      ? { imported: 0, skipped: 0, problems }
      : await withGraph(options, (graph) => importKeyLines(graph, lines, options));

  if (options.json) printJson(report);
  else {
    for (const { line, message } of report.problems) warn(`${file}, line ${line}: ${message}`);
    print(
      `${options.dryRun ? 'Would import' : 'Imported'}: ${report.imported}. Known already: ${report.skipped}.`,
    );
  }
  if (report.problems.length > 0) process.exitCode = EXIT_FAILURE;
}

async function readKeyFile(file: string): Promise<ReturnType<typeof readKeyLines>> {
  const reader = await import('../keys/file.js');
  const text = readTextFile(file);
  try {
    return reader.readKeyLines(text);
  } catch (error) {
    throw new Error(`${file}, ${messageOf(error)}`, { cause: error });
  }
}
