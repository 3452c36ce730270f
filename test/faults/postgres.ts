import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { freePort } from '../support/deployment.js';
import { managed } from './processes.js';

const DEBIAN_FOLDER = '/usr/lib/postgresql';
const isRoot = process.getuid() === 0;

/** PostgreSQL and PgBouncer refuse to run as root. */
const asUser = (...command) =>
  isRoot ? ['setpriv', '--reuid=postgres', '--regid=postgres', '--clear-groups', ...command] : command;

const program = (name) =>
  existsSync(DEBIAN_FOLDER) ? join(DEBIAN_FOLDER, readdirSync(DEBIAN_FOLDER).at(-1), 'bin', name) : name;

/** Not under the run's folder, which only the user of the tests may enter. */
export function serverFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tollgraph-postgres-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function handOver(folder) {
  if (isRoot) execFileSync('chown', ['-R', 'postgres', folder]);
}

export async function startPostgres(settings = {}, folder = serverFolder()) {
  const data = join(folder, 'data');
  handOver(folder);
  const [command, ...args] = asUser(
    program('initdb'),
    '-D',
    data,
    ...'-U root -A trust -E UTF8 --no-locale --no-sync'.split(' '),
  );
  execFileSync(command, args, { cwd: folder, stdio: 'pipe' });
  const port = await freePort();
  const url = `postgres://root@127.0.0.1:${port}/postgres`;
  const all = {
    port,
    listen_addresses: '127.0.0.1',
    unix_socket_directories: folder,
    max_connections: 400,
    ...settings,
  };
  const options = Object.entries(all).map(([name, value]) => `--${name}=${value}`);
  // SIGQUIT is its crash: every process ends at once, and the next start replays the log. SIGKILL would leave its children.
  const postgres = managed(
    'PostgreSQL',
    asUser(program('postgres'), '-D', data, ...options),
    {},
    () => connectsTo(url),
    'SIGQUIT',
  );
  return Object.assign(await postgres.start(), { url });
}

/** A pooler in transaction mode, with so few connections that each serves many clients. Gives the URL through it. */
export async function startPooler(databaseUrl) {
  const url = new URL(databaseUrl);
  const [folder, port] = [serverFolder(), await freePort()];
  const file = join(folder, 'pgbouncer.ini');
  writeFileSync(
    file,
    `[databases]\n* = host=${url.hostname} port=${url.port || 5432} user=${url.username}\n[pgbouncer]\n` +
      `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\npool_mode = transaction\n` +
      'default_pool_size = 6\nmax_client_conn = 200\nserver_round_robin = 1\n',
  );
  handOver(folder);
  url.port = String(port);
  await managed('PgBouncer', asUser('pgbouncer', file), {}, () => connectsTo(url.href)).start();
  return url.href;
}

async function connectsTo(url) {
  const client = new pg.Client(url);
  await client.connect();
  return client.query('SELECT 1').finally(() => client.end());
}
