import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder } from './databases.js';

/** A build starts in half the time, but only whoever has just made it knows that it is current. */
const COMMAND = process.env.TEST_BUILD
  ? [resolve('dist/cli/main.js')]
  : ['--import', import.meta.resolve('tsx'), resolve('cli/main.ts')];

/** Starts the real command in a folder of its own, with only the given variables. It ends with the test. */
export function spawnCli(args, { env = {}, cwd = scratchFolder() } = {}) {
  const child = spawn(process.execPath, [...COMMAND, ...args], {
    cwd,
    env: { PATH: process.env.PATH, TSX_TSCONFIG_PATH: resolve('tsconfig.json'), ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  const finished = once(child, 'close').then(([code]) => ({ code, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await finished;
  });
  return {
    child,
    cwd,
    output,
    finished,
    async waitFor(pattern) {
      const text = () => output.stdout + output.stderr;
      await expect.poll(text, { timeout: 50_000 }).toMatch(pattern);
      return pattern.exec(text());
    },
  };
}

/** Runs the command to its end. Each run costs a few seconds, so prefer HTTP where that shows as much. */
export function runCli(args, options) {
  return spawnCli(args, options).finished;
}
