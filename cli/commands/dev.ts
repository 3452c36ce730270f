import type { Command } from 'commander';
import type { DevOptions } from '../dev/run.js';

export function registerDev(program: Command): void {
  program
    .command('dev')
    .description(
      'Run on loopback with sample data, generated secrets, a local token issuer and a test checkout.',
    )
    .option('--port <port>', 'the port to listen on (default: PORT, else 4000)')
    .option(
      '--catalog <file>',
      'start with this catalog and no sample data, and apply it again when it changes',
    )
    .option('--empty', 'start with no sample data')
    .option('--issuer <url>', "accept this issuer's tokens instead of the local issuer's")
    .option(
      '--settings <file>',
      'take webhook secrets, test API keys and other settings from a file like .env',
    )
    .option('--reset', 'delete the data in .tollgraph/ and start again')
    .option('--json', 'print the address, the admin key and a token as one line of JSON')
    .action(async (options: DevOptions) => {
      const { runDev } = await import('../dev/run.js');
      await runDev(options);
    });
}
