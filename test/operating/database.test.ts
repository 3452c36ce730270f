import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startApp } from '../../cli/app.js';
import { backUp, copyTo } from '../../cli/database.js';
import { examine } from '../../cli/doctor/examine.js';
import { clerkEvent, clerkPayer, clerkUser, company, offSpec } from '../support/clerk.js';
import { runCli } from '../support/cli.js';
import { blankDatabase, changeByHand, databaseKinds, onServer, scratchFolder } from '../support/databases.js';
import { freePort } from '../support/deployment.js';
import { wholeGraph } from '../support/graph.js';
import { NOW, startServer } from '../support/server.js';

const acme = company('acme');

async function sqliteServer() {
  const server = await startServer({ DATABASE_URL: `sqlite:${join(scratchFolder(), 'live.db')}` });
  await server.deliver(
    ...acme.history,
    clerkEvent('user.created', clerkUser('user_Ünï 🚀', NOW, { first_name: 'NUL\0 and \\ and 🚀' })),
  );
  return server;
}

test('a backup of a live SQLite file opens as the same graph, and never overwrites', async () => {
  const server = await sqliteServer();
  const folder = scratchFolder();
  const file = join(folder, 'backup.db');

  expect(
    await runCli(['backup', file], { env: { DATABASE_URL: server.environment.DATABASE_URL } }),
  ).toMatchObject({ code: 0 });

  expect(readdirSync(folder)).toEqual(['backup.db']);
  expect(() => backUp(server.environment, file)).toThrow('exists already');
  expect(await wholeGraph(await startServer({ DATABASE_URL: `sqlite:${file}` }))).toEqual(
    await wholeGraph(server),
  );
});

test('db copy moves a deployment from SQLite, which then goes on where it was', async () => {
  const source = await sqliteServer();
  const [graph, head] = [await wholeGraph(source), await source.runtime.events.head()];
  await source.stop();
  const target = await blankDatabase();

  const copied = await copyTo(source.environment, target, () => {});

  expect(copied).toContainEqual({ table: 'users', rows: 3 });
  await expect(copyTo(source.environment, target, () => {})).rejects.toThrow('not empty');
  const moved = await startServer({ DATABASE_URL: target });
  expect(await wholeGraph(moved)).toEqual(graph);
  const stream = await moved
    .socket()
    .subscribe(`subscription { identityEvents(after: "${head}") { cursor } }`);
  await moved.deliver(clerkEvent('user.created', clerkUser('user_next', NOW)));
  expect(await stream.take(1)).toEqual([{ cursor: String(head + 1) }]);
});

test.runIf(onServer)(
  'db copy goes through every kind of database and back, and changes nothing',
  async () => {
    const source = await sqliteServer();
    const graph = await wholeGraph(source);
    await source.stop();
    let { DATABASE_URL } = source.environment;

    for (const kind of [...databaseKinds.slice(0, -1), ...databaseKinds.slice(0, -2), 'sqlite']) {
      const target = await blankDatabase(kind);
      await copyTo({ DATABASE_URL }, target, () => {});
      DATABASE_URL = target;
    }

    expect(await wholeGraph(await startServer({ DATABASE_URL }))).toEqual(graph);
  },
);

test('db copy notices a source that changed under it', async () => {
  const source = await sqliteServer();
  let writing;

  const copying = copyTo(source.environment, await blankDatabase(), ({ table }) => {
    if (table === 'deliveries') writing = changeByHand(source, "UPDATE deliveries SET error = 'changed'");
  });

  await expect(copying).rejects.toThrow('differs between the two databases');
  await writing;
});

test('a password that needs encoding is not taken for a host, nor shown', async () => {
  await expect(startApp({ DATABASE_URL: 'postgres://app:p@127.0.0.1:1/word@127.0.0.1/app' })).rejects.toThrow(
    'with the password percent-encoded',
  );
});

test('a database from a newer version is refused', async () => {
  const server = await startServer({ DATABASE_URL: await blankDatabase() });
  await changeByHand(
    server,
    "INSERT INTO migrations (timestamp, name) VALUES (9000, 'future-0000000009000')",
  );
  await server.stop();

  await expect(startApp(server.environment)).rejects.toThrow(
    'from a newer version of Tollgraph: it has the migration future',
  );
});

test('doctor reports on connections, and lists failed deliveries and unlinked accounts', async () => {
  const server = await startServer();
  const payer = { ...clerkPayer({ id: '', first_name: 'Nobody' }), id: 'cpayer_unknown', email: '' };
  await server.deliver(
    offSpec(clerkEvent('user.created', { id: 7 }, NOW)),
    clerkEvent('subscription.created', { ...acme.subscription, payer, payer_id: payer.id }),
  );

  // A server for tests may have given up durability for speed.
  const { risk } = await server.runtime.database.serverState();

  const findings = await examine({
    ...server.environment,
    REDIS_URL: `redis://127.0.0.1:${await freePort()}`,
    TOLLGRAPH_ALLOWED_ORIGINS: 'https://app.example.com',
  });

  expect(
    Object.fromEntries(findings.map(({ check, verdict, detail }) => [check, `${verdict}: ${detail}`])),
  ).toEqual({
    Settings: expect.stringMatching(/^warning: TOLLGRAPH_TEST_CLOCK/),
    Database: risk ? `warning: ${risk}` : expect.stringMatching(/^ok: .*up to date/),
    Redis: expect.stringMatching(/^problem: .*ECONNREFUSED/),
    Webhooks: 'ok: Accepted from clerk.',
    'Token issuer': expect.stringMatching(/^ok: .*its clock agrees/),
    Mirror: 'ok: It needs no rebuild.',
    "Offers that can't be sold": 'ok: None.',
    'Failed deliveries': expect.stringMatching(/^warning: 1:\n1 CLERK user.created: data.id/),
    'Unlinked accounts': 'warning: 1:\nclerk:cpayer_unknown Nobody',
    'Paid subscriptions with no catalog plan': expect.stringMatching(/^warning: 1:\nclerk:.*soldAs/),
  });
});

test('doctor warns when nothing says whom tokens must be for', async () => {
  const server = await startServer({ TOLLGRAPH_ALLOWED_ORIGINS: '*' });

  expect(await examine(server.environment)).toContainEqual({
    check: 'Token issuer',
    verdict: 'warning',
    detail: expect.stringContaining('Nothing says whom tokens must be for'),
  });
});

test('doctor names a bad setting, and exits with 1', async () => {
  expect(await runCli(['doctor'], { env: { TOLLGRAPH_ADMIN_KEY: 'short' } })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^problem +Settings: TOLLGRAPH_ADMIN_KEY/),
  });
});
