import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { generateSigningKey } from '../../cli/dev/issuer.js';

/** Gives the run a folder, a database prefix and a signing key of its own, and cleans up after it. */
export default async function setup({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), 'tollgraph-test-'));
  const databasePrefix = `tollgraph_test_${randomBytes(4).toString('hex')}_`;
  provide('run', { folder, databasePrefix, signingKey: await generateSigningKey() });

  return async () => {
    rmSync(folder, { recursive: true, force: true });
    if (!process.env.TEST_MYSQL_URL) return;
    const connection = await mysql.createConnection(process.env.TEST_MYSQL_URL);
    const [rows] = await connection.query('SHOW DATABASES');
    const own = rows.map((row) => row.Database).filter((name) => name.startsWith(databasePrefix));
    for (const name of own) await connection.query(`DROP DATABASE \`${name}\``);
    await connection.end();
  };
}
