import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { databaseOptions } from '../../cli/app.js';
import { Settings } from '../../platform/config/settings.js';
import { connectDatabase, openDatabase } from '../../platform/database/open.js';
import { blankDatabase, databaseKind, databaseKinds } from '../support/databases.js';
import { WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { mariadb, restoreHere, sqlite } from './engines.js';
import { recordRelease } from './record.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const engines = [sqlite, mariadb].filter(({ kind }) => databaseKinds.includes(kind));
const folderOf = (release) => join(import.meta.dirname, release);

test('this version has left its schema, and a database of each kind', async () => {
  if (process.env.RECORD_RELEASE)
    await recordRelease(
      folderOf(version),
      engines.find(({ kind }) => kind === databaseKind),
    );

  const files = ['api.graphql', sqlite.databaseFile, mariadb.databaseFile];
  expect(
    files.filter((file) => !existsSync(join(folderOf(version), file))),
    'Run this file with RECORD_RELEASE=1, once on SQLite and once on MariaDB.',
  ).toEqual([]);
});

const releases = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));

const optionsAt = (DATABASE_URL) => databaseOptions(new Settings({ DATABASE_URL }));

describe.each(engines)('written on $name', (engine) => {
  test.each(releases)('the migrations of %s still make the tables that they made', async (release) => {
    const bytes = gunzipSync(readFileSync(join(folderOf(release), engine.databaseFile)));
    const kept = await connectDatabase(optionsAt(await engine.restore(bytes)));
    onTestFinished(() => kept.close());
    const later = await kept.pendingMigrations();
    const options = optionsAt(await blankDatabase(engine.kind));
    const migrations = options.migrations.filter((Migration) => !later.includes(new Migration().name));

    const made = await openDatabase({ ...options, migrations });
    onTestFinished(() => made.close());

    const definitions = await engine.definitionsIn(kept.read);
    expect(definitions.length).toBeGreaterThan(50);
    expect(await engine.definitionsIn(made.read)).toEqual(definitions);
  });

  test.each(releases)(
    'the database of %s gives the answers that it gave, and goes on billing',
    async (release) => {
      const kept = (file) => readFileSync(join(folderOf(release), file));
      const DATABASE_URL = await restoreHere(engine, gunzipSync(kept(engine.databaseFile)));
      const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL });

      for (const { query, token, data } of JSON.parse(kept(engine.answersFile)))
        expect(await server.query(query, {}, token)).toEqual(data);
    },
  );
});
