import { setFlagsFromString } from 'node:v8';
import { Argument, type Command } from 'commander';
import { productionEnvironment } from '../environment.js';
import { untilStopped } from '../lifecycle.js';
import { warn } from '../output.js';
import type { Role } from '../split.js';

export function roleArgument(): Argument {
  return new Argument('[role]', 'one process of a split deployment (default: all in one)').choices([
    'gateway',
    'identity',
    'catalog',
    'billing',
  ]);
}

/** With memory to spare, V8 lets garbage grow to three times the live heap, which buys a server no speed. */
function keepHeapSmall(): void {
  if (!process.execArgv.some((flag) => /^--heap.growing.percent/.test(flag)))
    setFlagsFromString('--heap-growing-percent=50');
}

export function registerServe(program: Command): void {
  program
    .command('serve')
    .description('Run in production, with the settings of the environment and of .env.')
    .addArgument(roleArgument())
    .action(async (role?: Role) => {
      keepHeapSmall();
      const environment = productionEnvironment();
      const stopped = untilStopped();
      const { tokenWarning, unknownNameWarnings } = await import('../setting-warnings.js');
      // Before the start, since a misspelt name may be why it fails.
      unknownNameWarnings(environment).forEach(warn);
      const { runtime } = role
        ? await (await import('../split.js')).startRole(role, environment)
        : await (await import('../app.js')).startApp(environment);
      const warning = (role ?? 'gateway') === 'gateway' && tokenWarning(runtime.settings);
      if (warning) runtime.logger.warn(warning);
      await stopped;
      runtime.logger.info('Stopping.');
      await runtime.stop();
    });
}
