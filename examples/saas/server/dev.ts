// Runs `tollgraph dev` for as long as the app runs. A real app has none of this.

import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { Account } from '../accounts.ts';

export interface Dev {
  url: string;
  adminKey: string;
  tokenFor: (account: Account) => Promise<string>;
  stop: () => void;
}

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** The checkout of Tollgraph that this folder is in, if it is in one. */
export const CHECKOUT = existsSync(pathOf('../../../cli/main.ts')) ? pathOf('../../../') : null;

const COMMAND = CHECKOUT
  ? ['--import', 'tsx', `${CHECKOUT}cli/main.ts`]
  : [fileURLToPath(new URL('dist/cli/main.js', import.meta.resolve('tollgraph/package.json')))];
const ARGUMENTS = ['dev', '--port', '0', '--empty', '--catalog', 'catalog.yaml', '--json'];

export async function startTollgraphDev(): Promise<Dev> {
  const child = spawn(process.execPath, [...COMMAND, ...ARGUMENTS], {
    cwd: pathOf('../'),
    env: { ...process.env, ...(CHECKOUT && { TSX_TSCONFIG_PATH: `${CHECKOUT}tsconfig.json` }) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const stop = (): void => void child.kill();
  process.once('exit', stop);

  const { url, adminKey } = JSON.parse(
    await new Promise<string>((resolve, reject) => {
      child.once('exit', () => reject(new Error('`tollgraph dev` did not start.')));
      createInterface(child.stdout).once('line', resolve);
    }),
  );
  console.log(`\n  Tollgraph's console: ${url}/console\n  Its admin key:       ${adminKey}`);

  async function tokenFor({ userId, orgId, role }: Account): Promise<string> {
    const response = await fetch(`${url}/dev/tokens`, {
      method: 'POST',
      headers: { authorization: `Bearer ${adminKey}`, 'content-type': 'application/json' },
      body: JSON.stringify({ userId, organizationId: orgId, role }),
    });
    if (!response.ok) throw new Error(await response.text());
    return (await response.json()).token;
  }

  return { url, adminKey, tokenFor, stop };
}
