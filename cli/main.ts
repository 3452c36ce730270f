#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { SettingsError } from '../platform/config/settings.js';
import { messageOf } from '../platform/errors.js';
import { commands } from './commands/index.js';
import { envFileWarnings } from './env-file.js';
import { EXIT_FAILURE, EXIT_USAGE, warn } from './output.js';

const program = new Command('tollgraph')
  .description('Identity, catalog and billing behind one live GraphQL endpoint.')
  .showHelpAfterError('Add --help for usage.')
  .exitOverride()
  .hook('preAction', (_program, command) => {
    // `dev` ignores the file, and `doctor` lists these among its findings.
    if (!['dev', 'doctor'].includes(command.name())) envFileWarnings().forEach(warn);
  });
for (const register of commands) register(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  else {
    warn(messageOf(error));
    process.exitCode = error instanceof SettingsError ? EXIT_USAGE : EXIT_FAILURE;
  }
}
