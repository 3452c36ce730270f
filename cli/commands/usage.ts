import { type Command, InvalidArgumentError, Option } from 'commander';
import { type TargetOptions, withGraph, withTargetOptions } from '../connect.js';
import { print, printJson, warn } from '../output.js';
import type { UsageFile } from '../usage/file.js';

interface ImportFlags extends TargetOptions, Omit<UsageFile, 'path'> {
  dryRun?: boolean;
  json?: boolean;
}

export function registerUsage(program: Command): void {
  withTargetOptions(program.command('usage').description('Work with usage events.').command('import'))
    .description('Import usage events from JSON Lines or CSV. Running it again counts nothing twice.')
    .argument('<file>', 'a CloudEvent on each line, or CSV with the columns subject, type and time')
    .option('--source <source>', 'the source of events that have none', 'import')
    .option('--type <type>', 'the type of events that have none')
    .option(
      '--time-zone <zone>',
      'the zone of times that have no offset, such as UTC or Europe/Berlin',
      checked('an IANA time zone', (timeZone) => new Intl.DateTimeFormat('en', { timeZone })),
    )
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2026').choices(['dmy', 'mdy']))
    .addOption(new Option('--decimal-mark <mark>', 'how to read 1,234 and 1.234').choices(['point', 'comma']))
    .option(
      '--encoding <name>',
      'the code page of a file that is not UTF-8 or UTF-16, such as windows-1252',
      checked('an encoding', (name) => new TextDecoder(name)),
    )
    .option('--dry-run', 'check the file and import nothing')
    .option('--json', 'print the result as JSON')
    .action(runImport);
}

function checked(expectation: string, tryOut: (value: string) => unknown): (value: string) => string {
  return (value) => {
    try {
      tryOut(value);
      return value;
    } catch {
      throw new InvalidArgumentError(`It is not ${expectation}.`);
    }
  };
}

async function runImport(path: string, flags: ImportFlags): Promise<void> {
  const { importUsage } = await import('../usage/import.js');
  const { SingleBar } = await import('cli-progress');
  // It draws on standard error, and only on a terminal.
  const bar = new SingleBar({
    format: '{bar} {percentage}% · {value} of {total} events · {eta_formatted} left',
  });
  const onProgress = (sent: number, total: number): void =>
    sent === 0 ? bar.start(total, 0) : bar.update(sent);
  const { undated, ...result } = await withGraph(flags, (graph) =>
    importUsage(graph, { ...flags, path }, { dryRun: flags.dryRun, onProgress }),
  ).finally(() => bar.stop());

  const { events, accepted, duplicates, unreadable, unmeteredTypes } = result;
  if (flags.json) printJson(result);
  else if (flags.dryRun) print(`The file is readable. Events: ${events}. Nothing was imported.`);
  else print(`Imported: ${accepted}. Already there: ${duplicates}.`);
  if (events === 0) warn(`${path} holds no events.`);
  if (undated > 0)
    warn(`${undated} of the events have no \`time\`, so they count at the time of the import.`);
  for (const type of unmeteredTypes) warn(`No meter counts events of the type ${JSON.stringify(type)} yet.`);
  if (unreadable > 0)
    warn(`A meter could not read ${unreadable} of them. The query usageEvents(hasProblems: true) says why.`);
}
