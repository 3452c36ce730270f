import { ulid } from 'ulid';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { auditCommand } from '../../platform/subgraph/audit/commands.js';
import { auditEntries, auditResources } from '../../platform/subgraph/audit/tables.js';
import { DAY } from '../../platform/time/duration.js';
import { fromNow, REVOKE } from '../keys/support.js';
import { clerkEvent } from '../support/clerk.js';
import { apiKey, CREATE_PORTAL_TOKEN, CREATE_SERVICE_KEY } from '../support/credentials.js';
import { runEarly } from '../support/housekeeping.js';
import { ADMIN_KEY, NOW, startSharedServer } from '../support/server.js';

const ENTRY = 'action outcome errorCodes actor { type id customerKey impersonatorId } resources { type id }';
const upsert = (key) => `mutation { customerUpsert(input: { key: "${key}" }) { userErrors { code } } }`;

let server;

beforeAll(async () => {
  server = await startSharedServer();
});

afterAll(() => server.stop());

const entries = async (filter, selection = ENTRY) =>
  (await server.query(`{ auditEntries(${filter}) { nodes { ${selection} } } }`)).auditEntries.nodes;
const latest = async (selection) => (await entries('first: 1', selection))[0];

test('a mutation is in the log by the time it is answered, with who, what and from where', async () => {
  const token = await server.token('user_ada', { act: { sub: 'user_support' } });
  const before = Date.now();
  const query = 'mutation { renamed: apiKeyCreate(input: { customerKey: "user_ada" }) { apiKey { id } } }';

  const response = await server.post('/graphql', JSON.stringify({ query }), {
    authorization: `Bearer ${token}`,
    'user-agent': 'Browser/1.0',
  });

  const { id } = (await response.json()).data.renamed.apiKey;
  const entry = await latest(`${ENTRY} occurredAt requestId address userAgent`);
  expect(entry).toEqual({
    action: 'apiKeyCreate',
    outcome: 'SUCCEEDED',
    errorCodes: [],
    actor: { type: 'USER', id: 'user_ada', customerKey: null, impersonatorId: 'user_support' },
    resources: [
      { type: 'apiKey', id },
      { type: 'customer', id: 'user_ada' },
    ],
    occurredAt: expect.toSatisfy((instant) => Date.parse(instant) >= before),
    requestId: expect.stringMatching(/^[0-9a-f-]{36}$/),
    address: '127.0.0.1',
    userAgent: 'Browser/1.0',
  });
  for (const filter of [
    `requestId: "${entry.requestId}"`,
    'impersonatorId: "user_support"',
    `resourceId: "${id}"`,
    'actorId: "user_ada"',
  ])
    expect(await entries(filter, 'action'), filter).toEqual([{ action: 'apiKeyCreate' }]);
});

test('refused mutations are recorded, for every kind of actor', async () => {
  const portal = await server.mutate(CREATE_PORTAL_TOKEN, { customerKey: 'org_a' });
  const backend = await server.mutate(CREATE_SERVICE_KEY, {
    input: { name: 'reader', scopes: ['BILLING_READ'] },
  });

  for (const token of [null, portal.token, backend.secret])
    await server.request(upsert('refused'), {}, token);
  await server.request(REVOKE, { id: 'missing' });

  const resources = [{ type: 'customer', id: 'refused' }];
  expect((await entries('first: 4')).reverse()).toMatchObject([
    { outcome: 'DENIED', errorCodes: ['UNAUTHENTICATED'], actor: { type: 'ANONYMOUS', id: null }, resources },
    {
      outcome: 'DENIED',
      errorCodes: ['FORBIDDEN'],
      actor: { type: 'PORTAL_TOKEN', ...portal.portalToken, customerKey: 'org_a' },
      resources,
    },
    {
      outcome: 'DENIED',
      errorCodes: ['FORBIDDEN'],
      actor: { type: 'SERVICE_KEY', id: backend.serviceKey.id },
      resources,
    },
    {
      outcome: 'REJECTED',
      errorCodes: ['NOT_FOUND'],
      actor: { type: 'ADMIN', id: 'admin' },
      resources: [{ type: 'apiKey', id: 'missing' }],
    },
  ]);
});

test.each([
  [
    'a bad credential',
    () => server.request(upsert('a'), {}, 'wrong'),
    'customerUpsert',
    'DENIED',
    'ANONYMOUS',
  ],
  [
    'an invalid document',
    () => server.request('mutation { ...a } fragment a on Mutation { ...a apiKeyRevoke }'),
    'apiKeyRevoke',
    'REJECTED',
    'ADMIN',
  ],
  ['bad variables', () => server.request(CREATE_PORTAL_TOKEN, {}), 'portalTokenCreate', 'REJECTED', 'ADMIN'],
  [
    'an invalid document on a socket',
    () =>
      server
        .socket()
        .query('mutation { grantVoid }')
        .catch(() => {}),
    'grantVoid',
    'REJECTED',
    'ADMIN',
  ],
  ['bad variables on a socket', () => server.socket().query(REVOKE, {}), 'apiKeyRevoke', 'REJECTED', 'ADMIN'],
  [
    'nothing, on a socket',
    () => server.socket().query(upsert('socket')),
    'customerUpsert',
    'SUCCEEDED',
    'ADMIN',
  ],
])('a mutation that is stopped by %s is recorded once', async (_, send, action, outcome, type) => {
  const { cursor } = (await server.query('{ auditEntries(first: 1) { edges { cursor } } }')).auditEntries
    .edges[0];

  await send();

  await expect
    .poll(() => entries(`last: 5, before: "${cursor}"`))
    .toMatchObject([{ action, outcome, actor: { type } }]);
});

test('queries and internal calls are not recorded', async () => {
  const { secret, serviceKey } = await server.mutate(CREATE_SERVICE_KEY, {
    input: { name: 'used', scopes: ['OPERATIONS'] },
  });
  const lastUse = async () =>
    (await server.query(`{ serviceKey(id: "${serviceKey.id}") { lastUsedAt } }`, {}, secret)).serviceKey
      .lastUsedAt;

  await expect.poll(lastUse).not.toBeNull();
  await server.request('{ mutation }', {}, 'wrong');

  expect(await latest('action')).toEqual({ action: 'serviceKeyCreate' });
});

test('a command that writes without a mutation is recorded, however it ends', async () => {
  expect(await auditCommand(server.runtime, 'repair', async () => 'done')).toBe('done');
  await expect(
    auditCommand(server.runtime, 'repair', () => Promise.reject(new Error('Broken'))),
  ).rejects.toThrow('Broken');

  expect(await entries('action: "tollgraph repair"')).toMatchObject([
    { outcome: 'FAILED', actor: { type: 'ADMIN' } },
    { outcome: 'SUCCEEDED', actor: { type: 'ADMIN' } },
  ]);
});

test('concurrent mutations each get an entry, and the log pages and filters by time', async () => {
  await Promise.all(Array.from({ length: 30 }, () => server.request(upsert('busy'), {}, ADMIN_KEY)));
  const page = async (filter) =>
    (
      await server.query(
        `{ auditEntries(resourceId: "busy", ${filter}) { totalCount nodes { id } pageInfo { endCursor } } }`,
      )
    ).auditEntries;

  const first = await page('first: 20, outcome: SUCCEEDED, actorType: ADMIN');
  const second = await page(`first: 20, after: "${first.pageInfo.endCursor}"`);

  expect(new Set([...first.nodes, ...second.nodes].map(({ id }) => id)).size).toBe(30);
  expect((await page(`from: "${fromNow(-DAY)}", to: "${fromNow(DAY)}"`)).totalCount).toBe(30);
  expect((await page(`from: "${fromNow(DAY)}"`)).totalCount).toBe(0);
  expect((await page('to: "1960-01-01T00:00:00Z"')).totalCount).toBe(0);
});

test('entries older than the retention are deleted', async () => {
  const { database } = server.runtime;
  await apiKey(server, { customerKey: 'model' });
  const model = await database.read.findOne(auditEntries, { action: 'apiKeyCreate' });
  const ids = [ulid(Date.now() - 91 * DAY), ulid(Date.now() - 89 * DAY)];
  await database.write(async (tx) => {
    await tx.insert(
      auditEntries,
      ids.map((id) => ({ ...model, id })),
    );
    await tx.insert(
      auditResources,
      ids.map((entryId) => ({ resourceId: 'aged', entryId })),
    );
  });

  await runEarly(server, 'audit-entries-retention');

  expect(await entries(`to: "${fromNow(-DAY)}"`, 'id')).toEqual([{ id: ids[1] }]);
  expect(await database.read.find(auditResources, { resourceId: 'aged' })).toEqual([
    { resourceId: 'aged', entryId: ids[1] },
  ]);
});

test("a deleted user's entries lose their address and user agent, and nobody else's do", async () => {
  const query = 'mutation { apiKeyCreate(input: { customerKey: "user_gone" }) { apiKey { id } } }';
  for (const token of [
    await server.token('user_gone'),
    await server.token('user_gone', { act: { sub: 'user_support' } }),
    await server.token('user_staying'),
  ]) {
    const headers = { authorization: `Bearer ${token}`, 'user-agent': 'Browser/1.0' };
    await server.post('/graphql', JSON.stringify({ query }), headers);
  }

  await server.deliver(clerkEvent('user.deleted', { id: 'user_gone', deleted: true }, NOW));
  await server.settle();

  const kept = { address: expect.any(String), userAgent: 'Browser/1.0' };
  expect(await entries('first: 3', 'actor { id impersonatorId } address userAgent')).toEqual(
    expect.arrayContaining([
      { actor: { id: 'user_gone', impersonatorId: null }, address: null, userAgent: null },
      { actor: { id: 'user_gone', impersonatorId: 'user_support' }, ...kept },
      { actor: { id: 'user_staying', impersonatorId: null }, ...kept },
    ]),
  );
});
