import { randomBytes } from 'node:crypto';
import { copyFileSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { inject } from 'vitest';
import { modules, openRuntime } from '../../cli/app.js';
import { gather } from '../../platform/subgraph/module.js';

/** Servers, such as postgres://root@127.0.0.1/postgres and mysql://root@127.0.0.1. The suite runs on the first that is given. */
const servers = { postgres: process.env.TEST_POSTGRES_URL, mysql: process.env.TEST_MYSQL_URL };

/** The kinds of database that this run can make, for tests that copy between them. */
export const databaseKinds = [...Object.keys(servers).filter((kind) => servers[kind]), 'sqlite'];
export const [databaseKind] = databaseKinds;
/** Whether several processes can share the suite's database. */
export const onServer = databaseKind !== 'sqlite';

/** A new empty folder, removed when the run ends. */
export function scratchFolder() {
  return mkdtempSync(join(inject('run').folder, 'scratch-'));
}

/** Runs statements on a connection of their own, and gives the rows where there is only one. */
export async function runOn(url, statements) {
  if (url.startsWith('mysql:')) {
    const connection = await mysql.createConnection({ uri: url, multipleStatements: true });
    return (await connection.query(statements).finally(() => connection.end()))[0];
  }
  const options = `-c search_path=${schemaOf(url)}`;
  const client = new pg.Client({ connectionString: url, options });
  await client.connect();
  return (await client.query(statements).finally(() => client.end())).rows;
}

const schemaOf = (url) => new URL(url).searchParams.get('schema') ?? 'tollgraph';

/** Changes rows as an operator would, past every check. Gives how many each statement changed. */
export function changeByHand({ runtime, environment: { DATABASE_URL } }, ...statements) {
  const isPostgres = DATABASE_URL.startsWith('postgres');
  return runtime.database.write(async (tx) => {
    if (isPostgres) await tx.query({ text: `SET LOCAL search_path = ${schemaOf(DATABASE_URL)}` });
    const counts = [];
    for (const statement of statements) {
      const text = isPostgres ? statement.replace(/\b[a-z]+[A-Z]\w*/g, '"$&"') : statement;
      counts.push((await tx.runStatement({ text })).affected);
    }
    return counts;
  });
}

/** The URL of a database with no tables. On PostgreSQL it is a schema in the run's database, which is quicker to make. */
export async function blankDatabase(kind = databaseKind) {
  if (kind === 'sqlite') return `sqlite:${join(scratchFolder(), 'test.db')}`;
  const { databasePrefix } = inject('run');
  const name = databasePrefix + randomBytes(4).toString('hex');
  if (kind === 'postgres')
    return Object.assign(new URL(servers.postgres), {
      pathname: `/${databasePrefix}`,
      search: `schema=${name}`,
    }).href;
  await runOn(servers.mysql, `CREATE DATABASE ${name}`);
  return Object.assign(new URL(servers.mysql), { pathname: `/${name}` }).href;
}

async function migratedDatabase() {
  const url = await blankDatabase();
  await (await openRuntime({ DATABASE_URL: url })).stop();
  return url;
}

let sqliteTemplate;
const idleDatabases = [];

/** An empty database. Migrating takes longer than most tests, so SQLite's is a copy and a server's is reused. */
export async function borrowDatabase() {
  if (!onServer) {
    const template = await (sqliteTemplate ??= migratedDatabase());
    const url = await blankDatabase();
    copyFileSync(template.slice('sqlite:'.length), url.slice('sqlite:'.length));
    return { url, giveBack: async () => {} };
  }
  const url = idleDatabases.pop() ?? (await migratedDatabase());
  const quote = databaseKind === 'mysql' ? '`' : '"';
  const deletions = gather(modules, 'tables').map(({ name }) => `DELETE FROM ${quote}${name}${quote};`);
  return {
    url,
    async giveBack() {
      await runOn(url, `START TRANSACTION; ${deletions.join(' ')} COMMIT`);
      idleDatabases.push(url);
    },
  };
}
