import type { Command } from 'commander';
import { Settings } from '../../platform/config/settings.js';
import { commandEnvironment } from '../environment.js';
import { print } from '../output.js';
import type { CheckOptions } from '../schema/check.js';
import type { ComposeOptions } from '../schema/run.js';

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function registerSchema(program: Command): void {
  const schema = program
    .command('schema')
    .description('Join your own subgraphs to Tollgraph, and check the result.');
  schema
    .command('compose')
    .description('Compose Tollgraph with your subgraphs, into the file that TOLLGRAPH_SUPERGRAPH names.')
    .requiredOption(
      '--subgraph <name=file@url...>',
      'a subgraph, its SDL and its address; with name=url, the SDL is read from there',
    )
    .option('--header <name: value>', 'send this when reading the SDL of a running subgraph', collect)
    .option('-o, --output <file>', 'write the supergraph to this file instead of printing it')
    .option('--api <file>', 'also write the schema that clients see, for code generators')
    .option('--json', 'print the outcome and the problems as JSON')
    .action(async (options: ComposeOptions) => (await import('../schema/run.js')).runCompose(options));
  schema
    .command('check')
    .description(
      'Fail if a supergraph does not fit this Tollgraph, breaks a released one, or breaks an operation.',
    )
    .argument('<supergraph>', 'a file that `schema compose` wrote')
    .option('--against <file>', 'the supergraph, or the schema of the API, that is released')
    .option('--operations <patterns...>', "your clients' GraphQL files, such as 'src/**/*.graphql'")
    .option('--json', 'print the problems as JSON')
    .action(async (file: string, options: CheckOptions) =>
      (await import('../schema/run.js')).runCheck(file, options),
    );
  schema
    .command('secret')
    .description('Print the secret that the gateway sends to one of your subgraphs.')
    .argument('<name>', 'its name, as given to `schema compose`')
    .option('--dev', 'for `tollgraph dev` in this folder')
    .action(async (name: string, options: { dev?: boolean }) => {
      const { secretOf } = await import('../../gateway/foreign/settings.js');
      print(secretOf(name, new Settings(commandEnvironment(options))));
    });
  schema
    .command('subgraph')
    .description('Print the SDL that /subgraph serves, for composing it in a router of your own.')
    .action(async () =>
      print((await import('../../gateway/federation/schema-files.js')).tollgraphSdl().trimEnd()),
    );
}
