import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';

/** Where `scripts/check-package.sh` has installed a copy of the example from the two tarballs. */
export const INSTALLED = process.env.EXAMPLE_FOLDER;

/** Starts the example with no data, by the one command of its README: the installed copy, or else this checkout's. */
export async function startExample() {
  rmSync(join(INSTALLED ?? 'examples/saas', '.tollgraph'), { recursive: true, force: true });
  const child = spawn(
    'npm',
    ['run', '--ignore-scripts', INSTALLED ? 'start' : 'example', '--', '--port', '0'],
    {
      cwd: INSTALLED,
      // Vitest's own mode would keep React from running effects twice.
      env: { ...process.env, NODE_ENV: 'development', NO_COLOR: '1' },
      stdio: ['ignore', 'pipe', 'pipe'],
      detached: true,
    },
  );
  const closed = once(child, 'close');
  let output = '';
  child.stderr.on('data', (text) => (output += text));
  const url = await new Promise((resolve, reject) => {
    void closed.then(() => reject(new Error(`The example did not start:\n${output}`)));
    child.stdout.on('data', (text) => {
      const address = /Local:\s+(http:\S+)\//.exec((output += text))?.[1];
      if (address) resolve(address);
    });
  });
  return {
    url,
    output: () => output,
    /** As Ctrl+C does. */
    async stop() {
      process.kill(-child.pid, 'SIGINT');
      await closed;
    },
  };
}
