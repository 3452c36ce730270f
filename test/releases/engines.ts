import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { backUp, copyTo } from '../../cli/database.js';
import { blankDatabase, onMysql, onServer, scratchFolder } from '../support/databases.js';

/** How a release keeps its database of each kind: `dump` gives the bytes, and `restore` gives a URL back. */
export const sqlite = {
  name: 'SQLite',
  databaseFile: 'tollgraph.db.gz',
  answersFile: 'answers.json',
  dump(url) {
    const file = join(scratchFolder(), 'release.db');
    backUp({ DATABASE_URL: url }, file);
    return readFileSync(file);
  },
  async restore(bytes) {
    const file = join(scratchFolder(), 'release.db');
    writeFileSync(file, bytes);
    if (!onMysql) return `sqlite:${file}`;
    const target = await blankDatabase();
    await copyTo({ DATABASE_URL: `sqlite:${file}` }, target, () => {});
    return target;
  },
};

export const mariadb = {
  name: 'MariaDB',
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
    const url = await blankDatabase();
    await onServer(url, bytes.toString());
    return url;
  },
};
