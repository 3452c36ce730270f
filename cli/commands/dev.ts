import type { Command } from 'commander';

export function registerDev(program: Command): void {
  program
    .command('dev')
    .description('Run on loopback with sample data, generated secrets and a local token issuer.')
    .option('--port <port>', 'the port to listen on (default: PORT, else 4000)')
    .option('--reset', 'delete the data in .tollgraph/ and start again')
    .action(async (options: { port?: string; reset?: boolean }) => {
      const { runDev } = await import('../dev/run.js');
      await runDev(options);
    });
}
