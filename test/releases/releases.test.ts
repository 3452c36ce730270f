import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { copyTo } from '../../cli/database.js';
import { blankDatabase, onMysql, scratchFolder } from '../support/databases.js';
import { WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { recordRelease } from './record.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const folderOf = (release) => join(import.meta.dirname, release);

test('this version has left a database', async () => {
  if (process.env.RECORD_RELEASE) await recordRelease(folderOf(version));

  expect(existsSync(folderOf(version)), 'Run this file once with RECORD_RELEASE=1.').toBe(true);
});

async function databaseOf(release) {
  const file = join(scratchFolder(), 'release.db');
  writeFileSync(file, gunzipSync(readFileSync(join(folderOf(release), 'tollgraph.db.gz'))));
  if (!onMysql) return `sqlite:${file}`;
  const target = await blankDatabase();
  await copyTo({ DATABASE_URL: `sqlite:${file}` }, target, () => {});
  return target;
}

const releases = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

test.each(releases)(
  'the database of %s gives the answers that it gave, and goes on billing',
  async (release) => {
    const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL: await databaseOf(release) });

    for (const { query, token, data } of JSON.parse(
      readFileSync(join(folderOf(release), 'answers.json'), 'utf8'),
    ))
      expect(await server.query(query, {}, token)).toEqual(data);
  },
);
