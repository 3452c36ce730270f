import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { messageOf, Rejection } from '../../platform/errors.js';
import { applyCatalog } from '../catalog/apply.js';
import { describeChanges, describeProblems, describeWarnings } from '../catalog/report.js';
import { type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { EXIT_FAILURE, print, printJson, warn } from '../output.js';
import { CatalogExportDocument } from './catalog.generated.js';

interface ApplyOptions extends TargetOptions {
  dryRun?: boolean;
  json?: boolean;
}

interface OutputOptions extends TargetOptions {
  output?: string;
}

interface ExportOptions extends OutputOptions {
  json?: boolean;
}

export function registerCatalog(program: Command): void {
  const catalog = program
    .command('catalog')
    .description('Keep meters, features, plans, add-ons, packs and coupons in a file.');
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
  withTargetOptions(catalog.command('types'))
    .description(
      'Print TypeScript declarations with which a misspelt feature, plan or pack key does not compile.',
    )
    .argument('[file]', 'a catalog document to take the keys from, with no database or server')
    .option('-o, --output <file>', 'write to this file instead, such as src/tollgraph.d.ts')
    .action(writeTypes);
}

async function apply(path: string, options: ApplyOptions): Promise<void> {
  const { readCatalogFile } = await import('../catalog/file.js');
  const file = readCatalogFile(path);
  const dryRun = options.dryRun ?? false;
  const { changes, problems, warnings } = await withGraph(options, (graph) =>
    applyCatalog(graph, file, dryRun),
  );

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
  emit(text, output);
}

async function writeTypes(path: string | undefined, { output, ...target }: OutputOptions): Promise<void> {
  const { declarationsOf } = await import('../catalog/declarations.js');
  if (path === undefined) {
    const { catalogDocument } = await withGraph(target, (graph) => graph(CatalogExportDocument, {}));
    return emit(declarationsOf(catalogDocument), output);
  }
  if (target.url !== undefined || target.dev)
    throw new Error('The keys come from a file or from a running catalog. Give the file, or --url or --dev.');
  if (output !== undefined && resolve(output) === resolve(path))
    throw new Error(`${output} is the catalog itself. Write to another file, such as src/tollgraph.d.ts.`);
  const { readCatalogFile } = await import('../catalog/file.js');
  const file = readCatalogFile(path);
  try {
    emit(declarationsOf(file.document), output);
  } catch (error) {
    if (!(error instanceof Rejection)) throw error;
    warn(describeProblems(path, file.locate(error.problems)));
    process.exitCode = EXIT_FAILURE;
  }
}

function emit(text: string, output: string | undefined): void {
  if (output === undefined) print(text);
  else {
    try {
      writeFileSync(output, `${text}\n`);
    } catch (error) {
      throw new Error(`${output} can't be written: ${messageOf(error)}`, { cause: error });
    }
  }
}
