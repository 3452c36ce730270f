import { request as httpRequest } from 'node:http';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ADMIN_KEY, startServer, startSharedServer } from '../support/server.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (depth) => `{ viewer { ${'user { customer { '.repeat(depth)} key ${'} } '.repeat(depth)} } }`;
const doubling = (type, leaf, twice) =>
  times(
    40,
    (index) => `fragment F${index} on ${type} { ${index === 39 ? leaf : twice(`...F${index + 1}`)} }`,
  );

const TOO_MUCH = [
  ['nesting', nested(7), 'TOLLGRAPH_MAX_QUERY_DEPTH'],
  [
    'nesting that would overflow the parser',
    `${'{ a '.repeat(5000)}${'}'.repeat(5000)}`,
    'TOLLGRAPH_MAX_QUERY_DEPTH',
  ],
  [
    'nesting through fragments',
    `{ viewer { user { ...F0 } } } ${times(8, (index) => `fragment F${index} on User { customer { user { ${index < 7 ? `...F${index + 1}` : 'id'} } } }`)}`,
    'TOLLGRAPH_MAX_QUERY_DEPTH',
  ],
  ['a page size', '{ users(first: 101) { totalCount } }', 'TOLLGRAPH_MAX_PAGE_SIZE'],
  [
    "a page size in a variable's default",
    'query ($size: Int = 5000) { users(last: $size) { totalCount } }',
    'TOLLGRAPH_MAX_PAGE_SIZE',
  ],
  [
    'pages within pages',
    '{ users(first: 100) { nodes { memberships(first: 100) { nodes { organization { memberships(first: 5) { totalCount } } } } } } }',
    'TOLLGRAPH_MAX_QUERY_NODES',
  ],
  [
    'aliased pages',
    `{ ${times(501, (index) => `a${index}: users(first: 100) { totalCount }`)} }`,
    'TOLLGRAPH_MAX_QUERY_NODES',
  ],
  [
    'aliased fields within pages',
    `{ users(first: 100) { nodes { sessions(first: 100) { nodes { ${times(200, (index) => `a${index}: id`)} } } } } }`,
    'TOLLGRAPH_MAX_QUERY_NODES',
  ],
  [
    'aliased mutations',
    `mutation { ${times(501, (index) => `a${index}: webhookDeliveryReplay(id: 0) { __typename }`)} }`,
    'TOLLGRAPH_MAX_QUERY_NODES',
  ],
  [
    'fragments that double',
    `{ viewer { user { ...F0 } } } ${doubling('User', 'id', (spread) => `${spread} ${spread}`)}`,
    'TOLLGRAPH_MAX_QUERY_TOKENS',
  ],
  [
    'fragments that double in introspection',
    `{ __schema { types { ...F0 } } } ${doubling('__Type', 'name', (spread) => `a: ofType { ${spread} } b: ofType { ${spread} }`)}`,
    'TOLLGRAPH_MAX_QUERY',
  ],
  ['one field many times', `{ ${'__typename '.repeat(15_000)} }`, 'TOLLGRAPH_MAX_QUERY_TOKENS'],
  ['tokens', `{ ${times(10_000, (index) => `a${index}: __typename`)} }`, 'TOLLGRAPH_MAX_QUERY_TOKENS'],
  [
    'the schema many times',
    `{ ${times(200, (index) => `a${index}: __schema { types { fields { name description } } }`)} }`,
    'several times over',
  ],
  [
    'a huge exponent',
    '{ pricePreview(currency: "USD", price: { type: UNIT, amount: "1e999999999" }, quantity: 1) { __typename } }',
    'at most 40 digits',
  ],
  [
    'a huge decimal',
    `{ pricePreview(currency: "USD", price: { type: UNIT, amount: 1 }, quantity: ${'9'.repeat(500_000)}) { __typename } }`,
    'at most 40 digits',
  ],
];

describe('a query is refused, with the limit named, for', () => {
  let server;
  beforeAll(async () => void (server = await startSharedServer()));
  afterAll(() => server.stop());

  test.each(TOO_MUCH)('%s', async (_, query, named) => {
    const overHttp = await server.request(query);
    const overSocket = await server
      .socket()
      .query(query)
      .catch((errors) => ({ errors }));

    for (const { data, errors } of [overHttp, overSocket]) {
      expect(data).toBeUndefined();
      expect(errors).toMatchObject([{ message: expect.stringContaining(named) }]);
    }
  });

  test('its size or the nesting of its JSON, while the deepest allowed query passes', async () => {
    const large = { padding: 'x'.repeat(1024 * 1024) };
    const deep = { padding: JSON.parse('['.repeat(64) + ']'.repeat(64)) };
    const closeFor = async (variables) => {
      const socket = server.socket();
      await socket.query('{ __typename }', variables).catch(() => {});
      return socket.closed();
    };

    expect(await server.request('{ __typename }', large)).toMatchObject({
      status: 413,
      errors: [{ extensions: { limit: 'TOLLGRAPH_MAX_REQUEST_BYTES' } }],
    });
    expect(await server.request('{ __typename }', deep)).toMatchObject({
      status: 400,
      errors: [{ extensions: { limit: 'TOLLGRAPH_MAX_JSON_DEPTH' } }],
    });
    expect(await closeFor(large)).toEqual({
      code: 1009,
      reason: expect.stringContaining('TOLLGRAPH_MAX_REQUEST_BYTES'),
    });
    expect(await closeFor(deep)).toEqual({
      code: 4400,
      reason: expect.stringContaining('TOLLGRAPH_MAX_JSON_DEPTH'),
    });
    expect(await server.query(nested(6))).toEqual({ viewer: null });
  });

  test('being one of a batch', async () => {
    const response = await server.post('/graphql', JSON.stringify([{ query: '{ __typename }' }]));

    expect([response.status, (await response.json()).errors[0].message]).toEqual([
      400,
      expect.stringContaining('Batched'),
    ]);
  });
});

test('a socket carries only so many subscriptions, and one that ends makes room', async () => {
  const server = await startServer({ TOLLGRAPH_MAX_SOCKET_SUBSCRIPTIONS: '2' });
  const socket = server.socket();
  const subscribe = () => socket.subscribe('subscription { billingEvents { type } }');
  const [first, , third] = [await subscribe(), await subscribe(), await subscribe()];

  await expect
    .poll(() => third.errors)
    .toMatchObject([{ extensions: { limit: 'TOLLGRAPH_MAX_SOCKET_SUBSCRIPTIONS' } }]);
  first.stop();
  expect(await socket.query('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
});

test('each user and each anonymous address has its own rate, over HTTP and sockets together, and backends have none', async () => {
  const server = await startServer({ TOLLGRAPH_MAX_REQUESTS_PER_MINUTE: '3' });
  const [one, two] = [await server.token('user_1'), await server.token('user_2')];
  const statusesOf = async (token, count = 4) => {
    const statuses = [];
    while (statuses.length < count) statuses.push((await server.request('{ __typename }', {}, token)).status);
    return statuses;
  };

  for (const token of [one, null]) expect(await statusesOf(token)).toEqual([200, 200, 200, 429]);
  expect(await statusesOf(ADMIN_KEY)).toEqual([200, 200, 200, 200]);
  const forged = await server.post('/graphql', '{"query":"{ __typename }"}', {
    'x-forwarded-for': '203.0.113.7',
  });
  expect([forged.status, Number(forged.headers.get('retry-after')) > 0]).toEqual([429, true]);

  const socket = server.socket(two);
  await socket.query('{ __typename }');
  expect(await statusesOf(two, 1)).toEqual([200]);
  await expect(socket.query('{ __typename }')).rejects.toMatchObject({
    0: { extensions: { code: 'RATE_LIMITED' } },
  });
  expect(await server.socket(one).closed()).toEqual({
    code: 1013,
    reason: expect.stringContaining('TOLLGRAPH_MAX_REQUESTS_PER_MINUTE'),
  });
});

test('behind a trusted proxy, anonymous callers are told apart by the address that it forwards', async () => {
  const server = await startServer({
    TOLLGRAPH_MAX_REQUESTS_PER_MINUTE: '1',
    TOLLGRAPH_TRUSTED_PROXIES: '127.0.0.0/8',
  });
  const statusFor = async (address) =>
    (await server.post('/graphql', '{"query":"{ __typename }"}', { 'x-forwarded-for': address })).status;

  expect([
    await statusFor('203.0.113.1'),
    await statusFor('203.0.113.2'),
    await statusFor('203.0.113.1'),
  ]).toEqual([200, 200, 429]);
  expect([await statusFor('2001:db8::1'), await statusFor('2001:db8::2')]).toEqual([200, 429]);
});

test.each([
  ['TOLLGRAPH_MAX_OPEN_REQUESTS', '1'],
  ['TOLLGRAPH_MAX_OPEN_REQUEST_BYTES', '1010'],
])('overload past %s gets 503 with Retry-After, while health checks still pass', async (variable, value) => {
  const server = await startServer({ [variable]: value });
  const unfinished = httpRequest(`${server.url}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'content-length': 1000 },
  });
  unfinished.on('error', () => {}).write('{');
  const ask = () => server.post('/graphql', '{"query":"{ __typename }"}');

  await expect.poll(async () => (await ask()).status).toBe(503);
  const refused = await ask();
  expect([refused.headers.get('retry-after'), (await refused.json()).errors[0].extensions.limit]).toEqual([
    '1',
    variable,
  ]);
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);

  unfinished.destroy();
  await expect.poll(async () => (await ask()).status).toBe(200);
});

test('a socket over the limit is refused, and the open one goes on', async () => {
  const server = await startServer({ TOLLGRAPH_MAX_OPEN_SOCKETS: '1' });
  const open = server.socket();
  await open.query('{ __typename }');

  await expect(server.socket().query('{ __typename }')).rejects.toMatchObject({
    message: expect.stringContaining('503'),
  });
  expect(await open.query('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
});
