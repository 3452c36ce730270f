import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { openRuntime } from '../../cli/app.js';
import { examine } from '../../cli/doctor/examine.js';
import { rebuild } from '../../gateway/operations/rebuild/run.js';
import { restoreHere, sqlite } from '../releases/engines.js';
import { clerkEvent, clerkUser } from '../support/clerk.js';
import { changeByHand } from '../support/databases.js';
import { WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';

const REBUILD = 'mutation { mirrorRebuild { cursor progress { failures } userErrors { code } } }';

test('doctor asks for a rebuild of what 0.1.0 stored, until one has finished', async () => {
  const DATABASE_URL = await restoreHere(
    sqlite,
    gunzipSync(readFileSync('test/releases/0.1.0/tollgraph.db.gz')),
  );
  const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL });
  const advice = async () => (await examine(server.environment)).find(({ check }) => check === 'Mirror');
  expect(await advice()).toMatchObject({
    verdict: 'warning',
    detail: expect.stringContaining('tollgraph rebuild'),
  });
  expect(
    server.logs
      .filter(({ level }) => level === 'warn')
      .map(({ msg }) => msg)
      .join(),
  ).toContain('tollgraph rebuild');

  await rebuild(server.runtime, null, 0);
  expect(await server.query('{ isRebuildDue }')).toEqual({ isRebuildDue: true });

  let cursor = null;
  do ({ cursor } = await rebuild(server.runtime, cursor));
  while (cursor);
  expect(await advice()).toMatchObject({ verdict: 'ok' });
});

test('a rebuild names the customers whose users are no longer in the event log, and announces nothing', async () => {
  const server = await startServer();
  await server.deliver(clerkEvent('user.created', clerkUser('user_1', NOW, { first_name: 'Ada' })));
  await changeByHand(server, 'DELETE FROM customer_identities');
  const { customer } = await server.mutate(
    'mutation { customerUpsert(input: { key: "user_1" }) { customer { name } userErrors { code } } }',
  );
  expect(customer).toEqual({ name: null });
  const head = await server.runtime.events.head();

  expect(await server.mutate(REBUILD)).toMatchObject({ cursor: null, progress: { failures: [] } });
  await server.settle();

  expect(await server.query('{ customers(search: "ada") { totalCount } }')).toEqual({
    customers: { totalCount: 1 },
  });
  const since = (await server.runtime.events.read({}, 100)).filter(({ position }) => position > head);
  expect(new Set(since.map(({ audience }) => audience))).toEqual(new Set(['internal']));
});

test('a rebuild with no server also takes an ignored delivery that was still waiting in the inbox', async () => {
  const server = await startServer();
  const payload = JSON.stringify(clerkEvent('user.created', clerkUser('user_1', NOW)));
  const ignored = {
    provider: 'CLERK',
    source: 'WEBHOOK',
    messageId: 'msg_1',
    type: 'user.created',
    receivedAt: NOW,
    contentHash: 'a',
    outcome: 'IGNORED',
    error: null,
    payload,
  };

  await server.restart({}, async () => {
    const runtime = await openRuntime(server.environment);
    await runtime.database.write((tx) => runtime.inbox.add(tx, [ignored]));
    expect((await rebuild(runtime, null)).progress.deliveriesRequeued).toBe(1);
    await runtime.stop();
  });
  await server.settle();

  expect(await server.query('{ users { totalCount } }')).toEqual({ users: { totalCount: 1 } });
});
