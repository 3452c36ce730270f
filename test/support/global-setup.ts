import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { generateSigningKey } from '../../cli/dev/issuer.js';
import { secretsIn } from './secrets.js';

/**
 * Gives the run a folder, a database prefix and a signing key of its own. Afterwards it cleans up, and
 * fails the run if any server logged or audited a secret, or left a key in its SQLite file.
 */
export default async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'tollgraph-test-'));
  const databasePrefix = `tollgraph_test_${randomBytes(4).toString('hex')}_`;
  // A language's order of text, as hosted databases have it, which no answer may follow.
  await onPostgres(
    `CREATE DATABASE ${databasePrefix} TEMPLATE template0 ENCODING 'UTF8' LOCALE_PROVIDER icu ICU_LOCALE 'en'`,
  );
  provide('run', { folder, databasePrefix, signingKey: await generateSigningKey() });

  return async () => {
    const leaks = [...leaksIn(join(folder, 'servers.log')), ...databasesWithKeys(folder)];
    rmSync(folder, { recursive: true, force: true });
    if (process.env.TEST_MYSQL_URL) await dropDatabases(databasePrefix);
    await onPostgres(`DROP DATABASE ${databasePrefix} WITH (FORCE)`);
    if (leaks.length === 0) return;
    // Vitest only prints an error from here.
    process.exitCode = 1;
    throw new Error(
      `A key, token or secret is in ${leaks.length} of the servers' log lines, audit entries or databases:\n${leaks.slice(0, 5).join('\n')}`,
    );
  };
}

function leaksIn(logFile) {
  const lines = existsSync(logFile) ? readFileSync(logFile, 'utf8').split('\n') : [];
  return lines.filter((line) => secretsIn(line).length > 0);
}

function databasesWithKeys(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.db(-wal)?$/.test(name))
    .filter((name) => /tg(ak|sk|pt)_[0-9a-f]{48}/.test(readFileSync(join(folder, name), 'latin1')));
}

async function dropDatabases(prefix) {
  const connection = await mysql.createConnection(process.env.TEST_MYSQL_URL);
  const [rows] = await connection.query('SHOW DATABASES');
  const own = rows.map((row) => row.Database).filter((name) => name.startsWith(prefix));
  for (const name of own) await connection.query(`DROP DATABASE \`${name}\``);
  await connection.end();
}

async function onPostgres(statement) {
  if (!process.env.TEST_POSTGRES_URL) return;
  const client = new pg.Client(process.env.TEST_POSTGRES_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
