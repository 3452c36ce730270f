import { expect, test } from 'vitest';
import { syncRuns } from '../../gateway/operations/sync/tables.js';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { clerkEvent, clerkUser, EARLIER, offSpec } from '../support/clerk.js';
import { runCli } from '../support/cli.js';
import { everythingStored } from '../support/graph.js';
import { API_KEY } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { finishedRun, START, startSync, syncNow, trySync } from '../support/sync.js';
import { fakeClerk } from './fake-clerk.js';

const users = (count) => Array.from({ length: count }, (_, index) => clerkUser(`user_${index}`, EARLIER));
const userCount = async (server) => (await server.query('{ users { totalCount } }')).users.totalCount;
const secondPage = ({ path, query }) => path === '/users' && query.starting_after === 'user_2';

/** Lists users only, so that each page of them is asked for once in a run. */
async function serverFor(all, settings = {}) {
  const api = await fakeClerk({ users: all });
  const cursors = () =>
    api.requests.filter(({ path }) => path === '/users').map(({ query }) => query.starting_after);
  return { api, cursors, server: await startServer({ ...api.settings, ...settings }) };
}

/** Leaves the second page unanswered until `release`. */
function stall(api) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  api.intercept = (request) => (secondPage(request) ? released : undefined);
  return {
    release,
    reached: () => expect.poll(() => api.requests.some(secondPage), { timeout: 30_000 }).toBe(true),
  };
}

async function drifted() {
  const [first, second, third] = users(3);
  const renamed = { ...first, first_name: 'Private', banned: true, updated_at: EARLIER + DAY };
  const setup = await serverFor([renamed, third]);
  await setup.server.deliver(clerkEvent('user.created', first), clerkEvent('user.created', second));
  return setup;
}

test('a dry run reports each difference, shows no personal data and changes nothing', async () => {
  const { server } = await drifted();

  const run = await syncNow(server, 'clerk', { dryRun: true });

  expect(run.changes.nodes).toMatchObject([
    {
      action: 'UPDATED',
      objectId: 'user_0',
      fields: expect.arrayContaining([
        { name: 'firstName', before: 'none', after: null },
        { name: 'isBanned', before: 'false', after: 'true' },
      ]),
    },
    { action: 'CREATED', objectId: 'user_2' },
    { action: 'DELETED', objectId: 'user_1' },
  ]);
  expect(await server.deliveries()).toHaveLength(2);
  expect(await everythingStored(server)).not.toContain('Private');
  expect((await syncNow(server, 'clerk')).counts).toEqual(run.counts);
});

test('a failed run resumes at the page that failed', async () => {
  const { api, server, cursors } = await serverFor(users(5));
  api.intercept = (request) =>
    secondPage(request) ? { status: 500, headers: { 'retry-after': '0' } } : undefined;
  const failed = await trySync(server, 'clerk');
  expect(await userCount(server)).toBe(3);
  api.intercept = () => undefined;
  api.requests.length = 0;

  const resumed = await syncNow(server, 'clerk');

  expect(resumed).toMatchObject({ id: failed.id, isResumed: true, counts: { created: 5, deleted: 0 } });
  expect(cursors().slice(0, 2)).toEqual(['user_2', 'user_4']);
});

test('a run that a restart interrupts goes on by itself', async () => {
  const { api, server, cursors } = await serverFor(users(5));
  const { reached, release } = stall(api);
  const { run } = await startSync(server, 'clerk');
  await reached();

  await server.restart({}, release);

  expect(await finishedRun(server, run.id)).toMatchObject({ status: 'SUCCEEDED', counts: { created: 5 } });
  expect(cursors().slice(0, 4)).toEqual([undefined, 'user_2', 'user_2', 'user_4']);
});

test('replicas share one run for each provider, and take over from one that died', async () => {
  const { api, server, cursors } = await serverFor(users(5));
  const replica = await startServer({ ...api.settings, DATABASE_URL: server.environment.DATABASE_URL });
  const { reached } = stall(api);

  const [one, other] = await Promise.all([startSync(server, 'clerk'), startSync(replica, 'clerk')]);
  await reached();

  expect(other.run).toEqual(one.run);
  expect(cursors()).toEqual([undefined, 'user_2']);
  const { syncStart } = await replica.query(START, { input: { provider: 'CLERK', dryRun: true } });
  expect(syncStart.userErrors).toMatchObject([{ code: 'CONFLICT' }]);

  api.intercept = () => undefined;
  await server.runtime.database.write((tx) =>
    tx.update(syncRuns, one.run, { holder: 'dead', heldUntil: Date.now() }),
  );
  expect(await finishedRun(replica, one.run.id)).toMatchObject({
    status: 'SUCCEEDED',
    counts: { created: 5 },
  });
  await replica.stop();
});

test('a canceled run stops, and the next one starts from the beginning', async () => {
  const { api, server } = await serverFor(users(5));
  const { reached, release } = stall(api);
  const { run } = await startSync(server, 'clerk');
  await reached();

  await server.mutate('mutation ($id: ID!) { syncCancel(id: $id) { userErrors { code } } }', run);
  release();

  expect(await finishedRun(server, run.id)).toMatchObject({ status: 'CANCELED', counts: { fetched: 3 } });
  expect(await syncNow(server, 'clerk')).toMatchObject({ isResumed: false });
  expect(await userCount(server)).toBe(5);
});

test('the schedule runs at once, and again when the interval has passed', async () => {
  const { api, server } = await serverFor(users(1), { TOLLGRAPH_SYNC_INTERVAL: 'PT1H' });
  const runs = async () =>
    (await server.query('{ syncRuns(provider: CLERK) { nodes { status trigger } } }')).syncRuns.nodes;
  const done = { status: 'SUCCEEDED', trigger: 'SCHEDULE' };
  await expect.poll(runs, { timeout: 30_000 }).toEqual([done]);
  api.lists.users = users(2);

  await server.runtime.database.write((tx) => tx.update(syncRuns, {}, { finishedAt: Date.now() - HOUR }));

  await expect.poll(runs, { timeout: 30_000 }).toEqual([done, done]);
  expect(await server.deliveries()).toHaveLength(2);
});

test('an unreadable object is kept once as a failed delivery, and holds up nothing', async () => {
  const [first, second] = users(2);
  const { server } = await serverFor([offSpec({ ...first, banned: 'maybe' }), second]);

  await syncNow(server, 'clerk');
  const run = await syncNow(server, 'clerk');

  expect(run.changes.nodes).toMatchObject([
    { action: 'UNREADABLE', kind: 'user', error: expect.stringContaining('data.banned') },
  ]);
  expect(await server.deliveries({ status: 'FAILED' })).toHaveLength(1);
  expect(await userCount(server)).toBe(1);
});

test('a wrong key fails the run and is shown nowhere, and with no key nothing is called', async () => {
  const wrongKey = `${API_KEY}-wrong`;
  const { api, server } = await serverFor(users(1), { CLERK_API_KEY: wrongKey });
  expect((await trySync(server, 'clerk')).error).toBe('GET /users answered 401. Check the API key.');
  expect(JSON.stringify(server.logs) + (await everythingStored(server))).not.toContain(API_KEY);

  await server.restart({ CLERK_API_KEY: '', TOLLGRAPH_SYNC_INTERVAL: 'PT1M' });

  const { syncStart } = await server.query(START, { input: { provider: 'CLERK' } });
  expect(syncStart.userErrors).toEqual([
    { code: 'NOT_CONFIGURED', message: expect.stringContaining('CLERK_API_KEY') },
  ]);
  expect(api.requests).toHaveLength(1);
});

test('the command shows a difference through a server, and repairs it with none running', async () => {
  const { server } = await drifted();
  const env = { ...server.environment };

  const dry = await runCli(['sync', 'clerk', '--dry-run', '--url', server.url], { env });
  let real;
  await server.restart({}, async () => void (real = await runCli(['sync', 'clerk', '--json'], { env })));

  expect(dry).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('users: 2 fetched, 1 new, 1 changed'),
  });
  expect(dry.stdout).toMatch(/~ user user_0\n {4}firstName differs\n {4}isBanned: false -> true\n/);
  expect(dry.stdout).toContain('+ user user_2\n- user user_1\nDry run: 3 fetched, 1 new, 1 changed, 1 gone.');
  expect(real.code).toBe(0);
  expect(JSON.parse(real.stdout)).toMatchObject({
    status: 'SUCCEEDED',
    counts: { created: 1, updated: 1, deleted: 1 },
  });
  expect((await server.query('{ users { nodes { id } } }')).users.nodes.map(({ id }) => id).sort()).toEqual([
    'user_0',
    'user_2',
  ]);
}, 120_000);
