import type { Command } from 'commander';
import { productionEnvironment } from '../environment.js';
import { untilStopped } from '../lifecycle.js';

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('Run in production, with the settings of the environment and of .env.')
    .action(async () => {
      const { startApp } = await import('../app.js');
      const { runtime } = await startApp(productionEnvironment());
      await untilStopped();
      await runtime.stop();
    });
}
