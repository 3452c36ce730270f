import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import type { JWK } from 'jose';
import type { Environment } from '../../platform/config/settings.js';
import { providers } from '../../providers/registry.js';
import { generateSigningKey } from './issuer.js';

export const DEV_FOLDER = '.tollgraph';
const STATE_FILE = `${DEV_FOLDER}/dev.json`;

/** What `tollgraph dev` keeps between runs, and how other commands find it. */
export interface DevState {
  adminKey: string;
  webhookSecret: string;
  signingKey: JWK;
  port: number;
  isSeeded: boolean;
  /** Whether it was begun without the sample data, which it then never gets. */
  isEmpty?: boolean;
}

export function readDevState(): DevState | null {
  return existsSync(STATE_FILE) ? (JSON.parse(readFileSync(STATE_FILE, 'utf8')) as DevState) : null;
}

export function writeDevState(state: DevState): DevState {
  mkdirSync(DEV_FOLDER, { recursive: true, mode: 0o700 });
  writeFileSync(`${DEV_FOLDER}/.gitignore`, '*\n');
  writeFileSync(STATE_FILE, JSON.stringify(state, null, 2), { mode: 0o600 });
  return state;
}

export async function newDevState(): Promise<DevState> {
  return {
    adminKey: randomBytes(24).toString('hex'),
    webhookSecret: `whsec_${randomBytes(24).toString('base64')}`,
    signingKey: await generateSigningKey(),
    port: 4000,
    isSeeded: false,
  };
}

/** What a sandbox runs with. A team's own webhook secrets are accepted beside the generated one. */
export function sandboxEnvironment(
  { adminKey, webhookSecret }: DevState,
  folder: string,
  own: Environment,
): Environment {
  const secrets = providers.map(({ settings: { webhookSecrets } }): [string, string] => [
    webhookSecrets.variable,
    [webhookSecret, own[webhookSecrets.variable]].filter(Boolean).join(),
  ]);
  return {
    TOLLGRAPH_LOG_LEVEL: 'warn',
    DATABASE_URL: `sqlite:${folder}/dev.db`,
    TOLLGRAPH_ADMIN_KEY: adminKey,
    TOLLGRAPH_ALLOWED_ORIGINS: '*',
    ...own,
    ...Object.fromEntries(secrets),
    HOST: '127.0.0.1',
  };
}

/** Takes only harmless settings from the shell, so that development can't reach a real database or provider. */
export function devEnvironment(state: DevState, own: Environment = {}): Environment {
  const inherited = Object.entries(process.env).filter(([name]) =>
    /^(PORT|TOLLGRAPH_(LOG_LEVEL|TEST_CLOCK|MAX_\w+|SUPERGRAPH\w*|SUBGRAPH_\w+_(URL|SECRET)|SERVE_SUBGRAPH))$/.test(
      name,
    ),
  );
  return sandboxEnvironment(state, DEV_FOLDER, { ...Object.fromEntries(inherited), ...own });
}
