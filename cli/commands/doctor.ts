import type { Command } from 'commander';
import { withDevOption } from '../connect.js';
import { commandEnvironment } from '../environment.js';
import { EXIT_FAILURE, print, printJson } from '../output.js';
import type { Role } from '../split.js';
import { roleArgument } from './serve.js';

export function registerDoctor(program: Command): void {
  withDevOption(program.command('doctor'))
    .description(
      'Check the settings, connections and clocks, and list failed deliveries, unlinked accounts and offers that do not sell. It changes nothing.',
    )
    .addArgument(roleArgument())
    .option('--json', 'print the findings as JSON')
    .action(async (role: Role | undefined, options: { dev?: boolean; json?: boolean }) => {
      const { examine } = await import('../doctor/examine.js');
      const findings = await examine(commandEnvironment(options), role);
      if (options.json) printJson(findings);
      else
        for (const { verdict, check, detail } of findings)
          print(`${verdict.padEnd(8)}${check}: ${detail.replaceAll('\n', '\n          ')}`);
      if (findings.some(({ verdict }) => verdict === 'problem')) process.exitCode = EXIT_FAILURE;
    });
}
