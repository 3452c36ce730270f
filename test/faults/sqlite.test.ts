import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { clerkEvent, clerkUser } from '../support/clerk.js';
import { scratchFolder } from '../support/databases.js';
import { freePort } from '../support/deployment.js';
import { ADMIN_KEY, NOW, svixHeaders } from '../support/server.js';
import { persistentCaller, seededRandom } from './callers.js';
import { startFallibleIssuer } from './issuer.js';
import { tollgraph, until } from './processes.js';
import { KILLS, report, SEED, TIME_LIMIT } from './settings.js';
import { runUnderFaults, SETTINGS } from './workload.js';

async function startOnSqlite(settings) {
  const file = join(scratchFolder(), 'tollgraph.db');
  const env = { ...SETTINGS, ...settings, PORT: String(await freePort()), DATABASE_URL: `sqlite:${file}` };
  const rowsOf = (query) => {
    const connection = new Sqlite(file, { readonly: true });
    const rows = connection.prepare(query).all();
    connection.close();
    return rows;
  };
  return { file, rowsOf, server: await tollgraph('tollgraph', ['serve'], env).start() };
}

test('one process on SQLite loses nothing when it is killed', { timeout: TIME_LIMIT }, async () => {
  const issuer = await startFallibleIssuer();
  const { server, rowsOf } = await startOnSqlite({ TOLLGRAPH_JWT_ISSUER: issuer.url });
  const random = seededRandom(SEED);

  const figures = await runUnderFaults({
    urls: [server.url],
    issuer,
    seed: SEED,
    async inflict() {
      for (let count = 0; count < KILLS; count++) {
        await sleep(500 + random.below(1500));
        await server.end('SIGKILL');
        await server.start();
      }
    },
    loggedEvents: () => rowsOf('SELECT * FROM events ORDER BY position'),
  });

  expect(rowsOf('PRAGMA integrity_check')).toEqual([{ integrity_check: 'ok' }]);
  report(`SQLite, ${KILLS} kills`, figures);
});

test(
  'a full disk gives 503 and never a false 200, and the server recovers when there is room',
  { timeout: TIME_LIMIT },
  async () => {
    const { server, file, rowsOf } = await startOnSqlite({ TOLLGRAPH_LOG_LEVEL: 'silent' });
    // To the process, a limit on the size of its files is a disk that has filled up.
    const limitFilesTo = (bytes) => execFileSync('prlimit', [`--pid=${server.pid()}`, `--fsize=${bytes}:`]);
    limitFilesTo(statSync(`${file}-wal`).size + 500_000);
    const post = async (path, headers, body) =>
      (await fetch(server.url + path, { method: 'POST', headers, body })).status;
    const answers = new Map();

    for (let round = 0; round < 40; round++) {
      const sending = Array.from({ length: 5 }, async (_, index) => {
        const id = `${round}_${index}`;
        const body = JSON.stringify(
          clerkEvent(
            'user.created',
            clerkUser(`user_${id}`, NOW, { public_metadata: { padding: 'x'.repeat(10_000) } }),
          ),
        );
        answers.set(`msg_${id}`, await post('/webhooks/clerk', svixHeaders(body, { id: `msg_${id}` }), body));
      });
      await Promise.all(sending);
    }
    const event = {
      specversion: '1.0',
      source: 'faults',
      id: '1',
      type: 'calls',
      subject: 'user_1',
      data: { padding: 'x'.repeat(60_000) },
    };
    const usageStatus = await post(
      '/api/v1/events',
      { 'content-type': 'application/cloudevents+json', authorization: `Bearer ${ADMIN_KEY}` },
      JSON.stringify(event),
    );

    const acknowledged = [...answers].filter(([, status]) => status === 200).map(([id]) => id);
    expect([new Set(answers.values()), usageStatus]).toEqual([new Set([200, 503]), 503]);
    expect(
      rowsOf('SELECT messageId FROM deliveries')
        .map(({ messageId }) => messageId)
        .sort(),
    ).toEqual(acknowledged.sort());

    limitFilesTo('unlimited');
    const caller = persistentCaller([server.url]);
    await caller.webhook('msg_later', clerkEvent('user.created', clerkUser('user_later', NOW)));
    await until(
      'all that was stored is applied',
      async () =>
        (await caller.query('{ users { totalCount } }')).users.totalCount === acknowledged.length + 1,
    );
    report('Full disk', { acknowledged: acknowledged.length, refused: answers.size - acknowledged.length });
  },
);
