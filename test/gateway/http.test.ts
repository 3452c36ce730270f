import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PreparedDocuments } from '../../gateway/graphql/prepared-documents.js';
import { ADMIN_KEY, startServer } from '../support/server.js';

test('every MUST and SHOULD of the GraphQL over HTTP audit passes', async () => {
  const server = await startServer();

  const results = (await auditServer({ url: `${server.url}/graphql` })).filter(({ name }) =>
    /^(MUST|SHOULD)/.test(name),
  );

  expect(results.length).toBeGreaterThan(30);
  expect(
    results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`),
  ).toEqual([]);
});

test('the standard introspection query passes the limits, unless introspection is switched off', async () => {
  const server = await startServer();
  const query = getIntrospectionQuery({
    descriptions: true,
    inputValueDeprecation: true,
    specifiedByUrl: true,
  });

  const { __schema } = await server.query(query, {}, null);
  expect(JSON.stringify(__schema)).not.toMatch(/userStanding|_entities|join__/);

  await server.restart({ TOLLGRAPH_INTROSPECTION: 'false' });
  expect((await server.request(query, {}, null)).errors[0].message).toMatch(/introspection/);
  await expect(server.socket(null).query(query)).rejects.toMatchObject({
    0: { message: expect.stringMatching(/introspection/) },
  });
});

test('a subscription that a socket has prepared is still refused over HTTP', async () => {
  const server = await startServer();
  const query = 'subscription ($after: String!) { billingEvents(after: $after) { type } }';
  await server
    .socket()
    .query(query)
    .catch(() => {});

  expect((await server.request(query, { after: '0' })).errors).toMatchObject([
    { message: expect.stringContaining('WebSocket') },
  ]);
});

test('HTTP and sockets prepare a query once between them, and both ways over HTTP are measured', async () => {
  const server = await startServer();
  const kept = vi.spyOn(PreparedDocuments.prototype, 'keep');
  onTestFinished(() => kept.mockRestore());
  const get = async (query) =>
    (await fetch(`${server.url}/graphql?query=${encodeURIComponent(query)}`)).json();
  const post = (query) => server.request(query, {}, null);
  const overSocket = (query) => server.socket(null).query(query);

  for (const [query, ways] of [
    ['{ first: plans { totalCount } }', [overSocket, get, post]],
    ['{ second: plans { totalCount } }', [post, overSocket, get]],
  ]) {
    for (const send of ways) expect(Object.values((await send(query)).data)).toEqual([{ totalCount: 0 }]);
    expect(
      new Set(kept.mock.calls.flatMap(([text, document]) => (text === query ? [document] : []))).size,
    ).toBe(1);
  }

  const metrics = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  expect(await metrics.text()).toContain(
    'tollgraph_operation_duration_seconds_count{type="query",field="plans"} 4',
  );
});

test('a subscription over HTTP is told to use a socket', async () => {
  const server = await startServer();

  expect((await server.request('subscription { billingEvents { type } }')).errors).toMatchObject([
    { message: expect.stringContaining('WebSocket') },
  ]);
});

test('an internal error reaches the log, and the caller sees only a request id', async () => {
  const server = await startServer();
  vi.spyOn(server.runtime.inbox, 'appliedThrough').mockRejectedValue(new Error('the password is hunter2'));
  const query = '{ webhookDeliveries { totalCount } }';

  for (const { errors } of [await server.request(query), await server.socket().query(query)]) {
    const { requestId, code } = errors[0].extensions;
    expect([code, JSON.stringify(errors).includes('hunter2')]).toEqual(['INTERNAL_SERVER_ERROR', false]);
    expect(server.logs).toContainEqual(
      expect.objectContaining({
        requestId,
        err: expect.objectContaining({ message: 'the password is hunter2' }),
      }),
    );
  }
});

test('an unknown route gets a problem document', async () => {
  const server = await startServer();

  const response = await fetch(`${server.url}/nowhere`);

  expect([response.headers.get('content-type'), (await response.json()).status]).toEqual([
    'application/problem+json; charset=utf-8',
    404,
  ]);
});

test('a query that has run before is still held to its limits and to its variables', async () => {
  const server = await startServer();
  const query = 'query ($first: Int) { users(first: $first) { totalCount } }';
  await server.query(query, { first: 1 });

  expect(await server.query(query, { first: 2 })).toEqual({ users: { totalCount: 0 } });
  expect((await server.request(query, { first: 101 })).errors).toMatchObject([
    { extensions: { limit: 'TOLLGRAPH_MAX_PAGE_SIZE' } },
  ]);
  expect((await server.request(query, { first: 'many' })).errors).toMatchObject([
    { extensions: { code: 'BAD_USER_INPUT' } },
  ]);
  expect((await server.request(query, { first: 1 }, null)).errors).toMatchObject([
    { extensions: { code: 'UNAUTHENTICATED' } },
  ]);
});
