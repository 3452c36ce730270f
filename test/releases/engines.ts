import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backUp, copyTo } from '../../cli/database.js';
import { blankDatabase, databaseKind, runOn, scratchFolder } from '../support/databases.js';

/** How a release keeps its database of each kind: `dump` gives the bytes, and `restore` gives a URL back. */
export const sqlite = {
  name: 'SQLite',
  kind: 'sqlite',
  databaseFile: 'tollgraph.db.gz',
  answersFile: 'answers.json',
  dump(url) {
    const file = join(scratchFolder(), 'release.db');
    backUp({ DATABASE_URL: url }, file);
    return readFileSync(file);
  },
  restore(bytes) {
    const file = join(scratchFolder(), 'release.db');
    writeFileSync(file, bytes);
    return `sqlite:${file}`;
  },
  definitionsIn: (reader) => reader.query({ text: 'SELECT name, sql FROM sqlite_master ORDER BY name' }),
};

export const mariadb = {
  name: 'MariaDB',
  kind: 'mysql',
  databaseFile: 'mariadb.sql.gz',
  answersFile: 'mariadb-answers.json',
  dump(url) {
    const { hostname, port, username, password, pathname } = new URL(url);
    const login = [`--host=${hostname}`, `--port=${port || 3306}`, `--user=${decodeURIComponent(username)}`];
    return execFileSync(
      'mariadb-dump',
      ['--no-defaults', ...login, '--single-transaction', '--skip-comments', pathname.slice(1)],
      { env: { ...process.env, MYSQL_PWD: decodeURIComponent(password) }, maxBuffer: 1 << 28 },
    );
  },
  async restore(bytes) {
    const url = await blankDatabase('mysql');
    await runOn(url, bytes.toString());
    return url;
  },
  async definitionsIn(reader) {
    const definitions = [];
    for (const table of await reader.query({ text: 'SHOW TABLES' })) {
      const [shown] = await reader.query({ text: `SHOW CREATE TABLE \`${Object.values(table)[0]}\`` });
      // What follows is the counter of rows and the server's own default collation, which no column of ours uses.
      definitions.push(shown['Create Table'].replace(/(ENGINE=\w+) .*$/, '$1'));
    }
    return definitions;
  },
};

/** Restores a release's database, and copies it if the suite runs on another kind. */
export async function restoreHere(engine, bytes) {
  const DATABASE_URL = await engine.restore(bytes);
  if (engine.kind === databaseKind) return DATABASE_URL;
  const target = await blankDatabase();
  await copyTo({ DATABASE_URL }, target, () => {});
  return target;
}
