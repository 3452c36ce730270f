import { writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { messageOf } from '../../platform/errors.js';
import { describeChanges, describeProblems, describeWarnings } from '../catalog/report.js';
import { type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { EXIT_FAILURE, print, printJson, warn } from '../output.js';
import { CatalogApplyDocument, CatalogExportDocument } from './catalog.generated.js';

interface ApplyOptions extends TargetOptions {
  dryRun?: boolean;
  json?: boolean;
}

interface ExportOptions extends TargetOptions {
  output?: string;
  json?: boolean;
}

export function registerCatalog(program: Command): void {
  const catalog = program
    .command('catalog')
    .description('Keep meters, features, plans and add-ons in a file.');
  withTargetOptions(catalog.command('apply'))
    .description('Make the catalog hold what a file says, all or nothing. What it leaves out is left alone.')
    .argument('<file>', 'a YAML or JSON catalog document')
    .option('--dry-run', 'check the file and show what would change, but change nothing')
    .option('--json', 'print the changes, problems and warnings as JSON')
    .action(apply);
  withTargetOptions(catalog.command('export'))
    .description('Print all that is in use in the catalog, as a document for `catalog apply`.')
    .option('-o, --output <file>', 'write to this file instead')
    .option('--json', 'write JSON instead of YAML, as for a file whose name ends in .json')
    .action(exportCatalog);
}

async function apply(path: string, options: ApplyOptions): Promise<void> {
  const { readCatalogFile } = await import('../catalog/file.js');
  const file = readCatalogFile(path);
  const dryRun = options.dryRun ?? false;
  const { catalogApply } = await withGraph(options, (graph) =>
    graph(CatalogApplyDocument, { document: file.document, dryRun }),
  );
  const changes = catalogApply.changes ?? [];
  const problems = file.locate(catalogApply.userErrors);
  const warnings = file.locate(catalogApply.warnings ?? []);

  if (!options.json && warnings.length > 0) warn(describeWarnings(path, warnings));
  if (options.json) printJson({ dryRun, changes, problems, warnings });
  else if (problems.length > 0) warn(describeProblems(path, problems));
  else print(describeChanges(changes, dryRun));
  if (problems.length > 0) process.exitCode = EXIT_FAILURE;
}

async function exportCatalog({ output, json, ...target }: ExportOptions): Promise<void> {
  const { formatCatalog } = await import('../catalog/file.js');
  const { catalogDocument } = await withGraph(target, (graph) => graph(CatalogExportDocument, {}));
  const text = formatCatalog(
    catalogDocument,
    json || output?.toLowerCase().endsWith('.json') ? 'json' : 'yaml',
  );
  if (output === undefined) print(text);
  else {
    try {
      writeFileSync(output, `${text}\n`);
    } catch (error) {
      throw new Error(`${output} can't be written: ${messageOf(error)}`, { cause: error });
    }
  }
}
