import { expect, test, vi } from 'vitest';
import { pruneDeliveries } from '../../gateway/operations/retention/deliveries.js';
import { pruneEvents } from '../../gateway/operations/retention/events.js';
import { DatabaseError } from '../../platform/database/errors.js';
import { DAY } from '../../platform/time/duration.js';
import { clerkEvent, clerkUser, company, offSpec } from '../support/clerk.js';
import { freePort } from '../support/deployment.js';
import { wholeGraph } from '../support/graph.js';
import { ADMIN_KEY, NOW, startServer } from '../support/server.js';

const acme = company('acme');
const outage = () => new DatabaseError(Object.assign(new Error('away'), { code: 'ECONNREFUSED' }));

test('a process is healthy while it runs, and ready while its database answers', async () => {
  const server = await startServer();
  const statuses = () =>
    Promise.all(['/healthz', '/readyz'].map(async (path) => (await fetch(server.url + path)).status));
  expect(await statuses()).toEqual([200, 200]);

  vi.spyOn(server.runtime.events, 'head').mockRejectedValue(outage());

  expect(await statuses()).toEqual([200, 503]);
});

test("a request's id is in its response and its log line, and a proxy's is kept unless it is unsafe", async () => {
  const server = await startServer();
  const idFor = async (given) =>
    (await server.post('/graphql', '{"query":"{ __typename }"}', { 'x-request-id': given })).headers.get(
      'x-request-id',
    );

  expect(await idFor('from-the-proxy')).toBe('from-the-proxy');
  expect(await idFor('"level":"error"')).toMatch(/^[0-9a-f-]{36}$/);
  await expect
    .poll(() => server.logs)
    .toContainEqual(expect.objectContaining({ requestId: 'from-the-proxy', route: '/graphql', status: 200 }));
});

test('metrics need the operations scope, or their own port', async () => {
  const port = await freePort();
  const server = await startServer({ TOLLGRAPH_METRICS_PORT: String(port) });
  await server.deliver(...acme.history, offSpec(clerkEvent('user.created', { id: 7 }, NOW)));
  await server.socket().query('{ users { totalCount } }');
  await server.query('query AnyName { users { totalCount } }');
  vi.spyOn(server.runtimeOf('identity').events, 'append').mockImplementation(() => {
    throw outage();
  });
  await server.postClerk(clerkEvent('user.created', clerkUser('user_waiting', NOW)));
  const scrape = (token) =>
    fetch(`${server.url}/metrics`, { headers: token ? { authorization: `Bearer ${token}` } : {} });

  expect([
    (await scrape()).status,
    (await scrape(await server.token('user_1'))).status,
    (await scrape(ADMIN_KEY)).status,
  ]).toEqual([401, 403, 200]);
  const lines = (await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).split('\n');
  expect(lines).toEqual(
    expect.arrayContaining([
      'tollgraph_inbox_pending_deliveries{provider="clerk"} 1',
      'tollgraph_inbox_failed_deliveries{provider="clerk"} 1',
      expect.stringMatching(/^tollgraph_inbox_lag_seconds\{provider="clerk"\} \d+\.\d+/),
      'tollgraph_open_sockets 1',
      'tollgraph_operation_duration_seconds_count{type="query",field="users"} 1',
      'tollgraph_billing_worker_lag_seconds 0',
      expect.stringMatching(/^tollgraph_database_pool_demand\{pool="write"\} \d/),
    ]),
  );
});

test('a stop lets the request under way finish', async () => {
  const server = await startServer();
  const { inbox } = server.runtime;
  let finish;
  const slow = vi
    .spyOn(inbox, 'appliedThrough')
    .mockImplementationOnce(() => new Promise((resolve) => (finish = resolve)));
  const answer = server.query('{ webhookDeliveries { totalCount } }');
  await expect.poll(() => slow.mock.calls.length).toBe(1);

  const stopping = server.stop();
  await expect
    .poll(() =>
      fetch(`${server.url}/readyz`).then(
        ({ status }) => status,
        () => 'closed',
      ),
    )
    .toBe('closed');
  finish(0);

  expect(await answer).toEqual({ webhookDeliveries: { totalCount: 0 } });
  await stopping;
});

test('retention removes old events from the start of the log, and their cursors expire', async () => {
  const server = await startServer({ TOLLGRAPH_EVENT_RETENTION: 'P7D' });
  await server.deliver(...acme.identity);
  const lastOld = await server.runtime.events.head();
  await server.advanceClock(NOW + 8 * DAY);
  await server.deliver(clerkEvent('user.created', clerkUser('user_new', NOW)));

  await pruneEvents(server.runtime);

  const resume = (after) =>
    server
      .socket()
      .subscribe('subscription ($after: String) { identityEvents(after: $after) { user { id } } }', {
        after: String(after),
      });
  const [expired, kept] = [await resume(lastOld - 1), await resume(lastOld)];
  await expect.poll(() => expired.errors).toMatchObject([{ extensions: { code: 'CURSOR_EXPIRED' } }]);
  expect(await kept.take(1)).toEqual([{ user: { id: 'user_new' } }]);
});

test('retention keeps winning deliveries, tombstones and failures, so a rebuild and a late retry change nothing', async () => {
  const server = await startServer({ TOLLGRAPH_DELIVERY_RETENTION: 'PT0S' });
  const version = (id, step) =>
    clerkEvent('user.updated', clerkUser(id, NOW + step, { first_name: `Version ${step}` }));
  const superseded = [
    version('user_1', 1),
    version('user_1', 2),
    version('user_gone', 1),
    clerkEvent('novelty.created', { id: 'x' }, NOW),
  ];
  const deciding = [
    ...acme.history,
    version('user_1', 3),
    clerkEvent('user.deleted', { id: 'user_gone' }, NOW + 2),
    offSpec(clerkEvent('user.created', { id: 7 }, NOW)),
  ];
  await server.deliver(...superseded, ...deciding);
  const before = await wholeGraph(server);

  await pruneDeliveries(server.runtime);

  expect((await server.deliveries()).map(({ payload }) => payload).reverse()).toEqual(deciding);
  let after = null;
  do
    ({ cursor: after } = await server.mutate(
      'mutation ($after: String) { mirrorRebuild(after: $after) { cursor userErrors { message } } }',
      { after },
    ));
  while (after);
  await server.deliver(...superseded);
  expect(await wholeGraph(server)).toEqual(before);
});
