import { randomBytes } from 'node:crypto';
import { copyFileSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import { inject } from 'vitest';
import { modules, openRuntime } from '../../cli/app.js';
import { gather } from '../../platform/subgraph/module.js';

/** A server, such as mysql://root@127.0.0.1:3306. With it, the suite runs there instead of on SQLite. */
const mysqlServer = process.env.TEST_MYSQL_URL;

export const onMysql = Boolean(mysqlServer);

/** A new empty folder, removed when the run ends. */
export function scratchFolder() {
  return mkdtempSync(join(inject('run').folder, 'scratch-'));
}

export async function onServer(url, statements) {
  const connection = await mysql.createConnection({ uri: url, multipleStatements: true });
  await connection.query(statements).finally(() => connection.end());
}

/** The URL of a database with no tables. */
export async function blankDatabase() {
  if (!mysqlServer) return `sqlite:${join(scratchFolder(), 'test.db')}`;
  const name = inject('run').databasePrefix + randomBytes(4).toString('hex');
  await onServer(mysqlServer, `CREATE DATABASE \`${name}\``);
  return Object.assign(new URL(mysqlServer), { pathname: `/${name}` }).href;
}

async function migratedDatabase() {
  const url = await blankDatabase();
  await (await openRuntime({ DATABASE_URL: url })).stop();
  return url;
}

let sqliteTemplate;
const idleMysqlDatabases = [];

/** An empty database. Migrating takes longer than most tests, so SQLite's is a copy and MySQL's is reused. */
export async function borrowDatabase() {
  if (!mysqlServer) {
    const template = await (sqliteTemplate ??= migratedDatabase());
    const url = await blankDatabase();
    copyFileSync(template.slice('sqlite:'.length), url.slice('sqlite:'.length));
    return { url, giveBack: async () => {} };
  }
  const url = idleMysqlDatabases.pop() ?? (await migratedDatabase());
  const deletions = gather(modules, 'tables').map(({ name }) => `DELETE FROM \`${name}\`;`);
  return {
    url,
    async giveBack() {
      await onServer(url, `START TRANSACTION; ${deletions.join(' ')} COMMIT`);
      idleMysqlDatabases.push(url);
    },
  };
}
