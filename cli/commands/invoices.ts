import { writeFile } from 'node:fs/promises';
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../../platform/errors.js';
import { PROVIDER_NAMES } from '../../platform/ids.js';
import { type Instant, parseInstant } from '../../platform/time/instant.js';
import { type Graph, type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { columnsOf, exportRecords, type Selection } from '../invoices/records.js';
import { print } from '../output.js';

interface ExportOptions extends TargetOptions, Selection {
  output?: string;
  json?: boolean;
}

const STATUSES = 'DRAFT ISSUING ISSUED PAYMENT_PROCESSING OVERDUE PAID UNCOLLECTIBLE VOIDED UNKNOWN'.split(
  ' ',
);

export function registerInvoices(program: Command): void {
  const invoices = program.command('invoices').description('Work with invoices, native and mirrored.');
  withTargetOptions(invoices.command('export'))
    .description('Print invoices, oldest first, as CSV that is safe to open in a spreadsheet.')
    .option('--from <date>', 'only those issued on or after this date or instant, such as 2026-01-01', date)
    .option('--to <date>', 'only those issued before this date or instant', date)
    .option('--customer <key>', "only this customer's")
    .option('--status <status>', 'only those with this status, such as paid', oneOf(STATUSES))
    .option(
      '--provider <name>',
      'only those from this provider, such as native',
      oneOf(['NATIVE', ...PROVIDER_NAMES]),
    )
    .option('--lines', 'one row for each line, instead of each invoice')
    .option('-o, --output <file>', 'write to this file instead, with the mark that tells Excel it is UTF-8')
    .option('--json', 'write a JSON array instead of CSV')
    .action(exportInvoices);
}

function date(text: string): Instant {
  const instant = parseInstant(text) ?? parseInstant(`${text}T00:00:00Z`);
  if (instant === null)
    throw new InvalidArgumentError('Give a date such as 2026-01-31, or an RFC 3339 instant.');
  return instant;
}

function oneOf(words: readonly string[]): (text: string) => string {
  return (text) => {
    if (words.includes(text.toUpperCase())) return text.toUpperCase();
    throw new InvalidArgumentError(`Give one of ${words.join(', ').toLowerCase()}.`);
  };
}

async function* textOf(graph: Graph, options: ExportOptions): AsyncGenerator<string> {
  const records = exportRecords(graph, options);
  if (options.json) {
    let held = '[';
    for await (const record of records) {
      yield held === '[' ? held : `${held},`;
      held = `  ${JSON.stringify(record)}`;
    }
    yield `${held}\n]`;
    return;
  }
  const { csvHeader, csvRow } = await import('../invoices/csv.js');
  yield csvHeader(columnsOf(options));
  for await (const record of records) yield csvRow(record);
}

async function exportInvoices(options: ExportOptions): Promise<void> {
  const { output, json } = options;
  // A file is written only once all is read, so that a failure never leaves half an export.
  const rows: string[] = json ? [] : ['\uFEFF'];
  await withGraph(options, async (graph) => {
    for await (const text of textOf(graph, options)) {
      if (output === undefined) print(text);
      else rows.push(`${text}\r\n`);
    }
  });
  if (output === undefined) return;
  await writeFile(output, rows).catch((error: unknown) => {
    throw new Error(`${output} can't be written: ${messageOf(error)}`, { cause: error });
  });
}
