import type { Command } from 'commander';
import { withDevOption } from '../connect.js';
import { commandEnvironment } from '../environment.js';
import { print, printJson, warn } from '../output.js';

interface Options {
  dev?: boolean;
  json?: boolean;
}

export function registerDatabase(program: Command): void {
  withDevOption(program.command('backup'))
    .description('Copy the SQLite database to a new file, even while a server runs on it.')
    .argument('<file>', 'where to write the copy')
    .action(async (file: string, options: Options) => {
      const { backUp } = await import('../database.js');
      backUp(commandEnvironment(options), file);
      print(`Wrote and checked ${file}.`);
    });

  withDevOption(program.command('db').description('Move the database.').command('copy'))
    .description(
      'Copy the database in DATABASE_URL into an empty one, and verify the copy. Stop the servers first.',
    )
    .argument('<target>', 'such as postgres://user:password@host/tollgraph')
    .option('--json', 'print the row counts as JSON')
    .action(async (target: string, options: Options) => {
      const { copyTo } = await import('../database.js');
      const copied = await copyTo(commandEnvironment(options), target, ({ table, rows }) => {
        if (rows > 0) warn(`${String(rows).padStart(10)}  ${table}`);
      });
      if (options.json) printJson(copied);
      else
        print(
          `Copied and verified ${copied.reduce((total, { rows }) => total + rows, 0)} rows. Point DATABASE_URL at the target.`,
        );
    });
}
