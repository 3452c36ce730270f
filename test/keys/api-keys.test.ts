import { afterAll, beforeAll, expect, test } from 'vitest';
import { newSecret } from '../../platform/access/secrets.js';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { entitlementOf, startWithCatalog } from '../entitlements/support.js';
import { applyCatalog } from '../catalog/support.js';
import { clerkEvent, clerkUser, company, EARLIER } from '../support/clerk.js';
import { apiKey, CREATE_API_KEY, serviceKey } from '../support/credentials.js';
import { everythingStored } from '../support/graph.js';
import { NOW } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { CREATE_CONSUMER, fromNow, refusals, REVOKE, verify } from './support.js';

const ROLLED =
  'secret apiKey { description expiresAt } replacedApiKeys { id expiresAt } userErrors { code field }';
const ROLL = `mutation ($id: ID!, $overlap: Duration) { apiKeyRoll(id: $id, overlap: $overlap) { ${ROLLED} } }`;
const ROLL_ALL = `mutation ($id: ID!, $overlap: Duration) { consumerKeysRoll(consumerId: $id, overlap: $overlap) { ${ROLLED} } }`;
const UPDATE =
  'mutation ($input: ApiKeyUpdateInput!) { apiKeyUpdate(input: $input) { apiKey { description expiresAt } userErrors { code field } } }';
const bucketMutation = (action) =>
  `mutation ($input: ApiKeyBucketInput!) { apiKeyBucket${action}(input: $input) { apiKeyBucket { description tags } userErrors { code field } } }`;
const managerMutation = (action) =>
  `mutation ($id: ID!, $manager: ConsumerManagerInput!) { consumerManager${action}(consumerId: $id, manager: $manager) { userErrors { code field } } }`;

let server, admin, member, outsider;

beforeAll(async () => {
  server = await startWithCatalog();
  await server.deliver(...company('acme').identity, ...company('other').identity);
  admin = await server.token('user_admin_acme', { organizationId: 'org_acme', role: 'admin' });
  member = await server.token('user_member_acme', { organizationId: 'org_acme' });
  outsider = await server.token('user_admin_other');
});

afterAll(() => server.stop());

const createConsumer = async (input) => (await server.mutate(CREATE_CONSUMER, { input })).consumer.id;

test('a customer key is enough: the bucket and the consumer are made, once', async () => {
  const [first, second] = await Promise.all([
    apiKey(server, { customerKey: 'Fresh_1' }),
    apiKey(server, { customerKey: 'Fresh_1' }),
  ]);

  expect(first.secret).toMatch(/^tgak_[0-9a-f]{48}_[0-9a-f]{8}$/);
  expect(first.hint).toBe(`tgak_...${first.secret.slice(-4)}`);
  expect(second.consumer).toEqual(first.consumer);
  expect(await verify(server, first.secret, 'default')).toEqual({
    valid: true,
    reason: null,
    customer: { key: 'Fresh_1' },
    consumer: { name: 'Fresh_1' },
  });
  expect(await refusals(server, CREATE_API_KEY, { input: {} })).toEqual(['INVALID input.customerKey']);
});

test('one query, with only entitlements:check, says whether a key is valid, whose it is and what they may use', async () => {
  await entitlementOf(server, 'tokens', 'metered').create({
    issueAfterReset: 100,
    usagePeriod: { interval: 'P1M' },
  });
  await entitlementOf(server, 'tokens', 'metered').use(30);
  const consumerId = await createConsumer({
    name: 'mobile',
    customerKey: 'metered',
    metadata: { rateLimit: 5 },
  });
  const { secret, id } = await apiKey(server, { consumerId });

  const data = await server.query(
    `query ($key: String!, $wrong: String!) {
       tokens: apiKeyVerification(key: $key, featureKey: "tokens") {
         valid apiKey { id } customer { key apiKeys { totalCount } } entitlement { hasAccess balance feature { name } }
         consumer { name metadata bucket { name } managers { id } apiKeys { totalCount } }
       }
       sso: apiKeyVerification(key: $key, featureKey: "sso") { valid entitlement { hasAccess } }
       plain: apiKeyVerification(key: $key) { valid entitlement { hasAccess } }
       wrong: apiKeyVerification(key: $wrong, featureKey: "tokens") { valid customer { key } entitlement { hasAccess } }
     }`,
    { key: secret, wrong: newSecret('apiKey') },
    await serviceKey(server, 'entitlements:check'),
  );

  expect(data).toEqual({
    tokens: {
      valid: true,
      apiKey: { id },
      customer: { key: 'metered', apiKeys: null },
      entitlement: { hasAccess: true, balance: '70', feature: { name: 'tokens' } },
      consumer: {
        name: 'mobile',
        metadata: { rateLimit: 5 },
        bucket: { name: 'default' },
        managers: null,
        apiKeys: null,
      },
    },
    sso: { valid: true, entitlement: { hasAccess: false } },
    plain: { valid: true, entitlement: null },
    wrong: { valid: false, customer: null, entitlement: null },
  });
  await expect
    .poll(async () => (await server.query(`{ apiKey(id: "${id}") { lastUsedAt } }`)).apiKey.lastUsedAt)
    .not.toBeNull();
});

test('what is not an API key is unknown', async () => {
  const { secret } = await apiKey(server, { customerKey: 'typo' });

  for (const key of ['', secret.slice(0, -1), secret.toUpperCase(), await serviceKey(server, 'operations')])
    expect(await verify(server, key)).toEqual({
      valid: false,
      reason: 'UNKNOWN',
      customer: null,
      consumer: null,
    });
});

test('a revoked key is invalid at once, and its events reach its owner', async () => {
  const events = await server
    .socket(admin)
    .subscribe('subscription { identityEvents(types: ["api_key.revoked"]) { apiKey { id status } } }');
  const { id, secret } = await apiKey(server, { customerKey: 'org_acme' });
  expect((await verify(server, secret)).valid).toBe(true);

  await server.mutate(REVOKE, { id });
  await server.mutate(REVOKE, { id });

  expect(await verify(server, secret)).toEqual({
    valid: false,
    reason: 'REVOKED',
    customer: null,
    consumer: null,
  });
  expect(await events.take(1)).toEqual([{ apiKey: { id, status: 'REVOKED' } }]);
  expect(await server.runtime.events.read({ type: 'api_key.revoked' }, 10)).toHaveLength(1);
  expect(await refusals(server, ROLL, { id })).toEqual(['CONFLICT id']);
  expect(await refusals(server, UPDATE, { input: { id, expiresAt: null } })).toEqual(['CONFLICT input.id']);
});

test('rolling keeps the old key for the overlap, and never lengthens its life', async () => {
  const old = await apiKey(server, { customerKey: 'roller', description: 'CI' });
  const expiresAt = fromNow(HOUR);
  const brief = await apiKey(server, { customerKey: 'roller', expiresAt });

  const rolled = await server.mutate(ROLL, { id: old.id });

  expect(rolled.apiKey).toEqual({ description: 'CI', expiresAt: null });
  expect(Math.round((Date.parse(rolled.replacedApiKeys[0].expiresAt) - Date.now()) / HOUR)).toBe(DAY / HOUR);
  expect((await verify(server, old.secret)).valid).toBe(true);
  expect((await server.mutate(ROLL, { id: brief.id })).replacedApiKeys).toEqual([
    { id: brief.id, expiresAt },
  ]);

  const last = await server.mutate(ROLL_ALL, { id: old.consumer.id, overlap: 'PT0S' });

  expect(last.replacedApiKeys).toHaveLength(4);
  for (const { secret } of [old, brief, rolled])
    expect((await verify(server, secret)).reason).toBe('EXPIRED');
  expect((await verify(server, last.secret)).valid).toBe(true);
  expect(await server.query('{ apiKeys(customerKey: "roller", status: ACTIVE) { totalCount } }')).toEqual({
    apiKeys: { totalCount: 1 },
  });
});

test('an update changes only what it names', async () => {
  const { id } = await apiKey(server, { customerKey: 'editor', description: 'CI', expiresAt: fromNow(HOUR) });

  expect((await server.mutate(UPDATE, { input: { id, expiresAt: null } })).apiKey).toEqual({
    description: 'CI',
    expiresAt: null,
  });
  expect(
    await refusals(server, UPDATE, { input: { id, expiresAt: fromNow(-1), description: 'x'.repeat(501) } }),
  ).toEqual(['INVALID input.description', 'INVALID input.expiresAt']);
});

test("users manage their own keys and admins their organization's, and nobody else sees them", async () => {
  const shared = await apiKey(server, {}, admin);
  const personal = await apiKey(server, { customerKey: 'user_member_acme' }, member);
  const seenBy = (token) =>
    server.query(
      `{ apiKey(id: "${shared.id}") { id } consumer(id: "${shared.consumer.id}") { id } consumers { nodes { name } }
         customer(key: "org_acme") { apiKeys(first: 1) { nodes { id } } } apiKeys(first: 1) { nodes { id } } }`,
      {},
      token,
    );

  expect(shared.consumer.name).toBe('org_acme');
  expect(await seenBy(admin)).toEqual({
    apiKey: { id: shared.id },
    consumer: { id: shared.consumer.id },
    consumers: { nodes: [{ name: 'org_acme' }] },
    customer: { apiKeys: { nodes: [{ id: shared.id }] } },
    apiKeys: { nodes: [{ id: shared.id }] },
  });
  expect(await seenBy(member)).toEqual({
    apiKey: null,
    consumer: null,
    consumers: { nodes: [{ name: 'user_member_acme' }] },
    customer: { apiKeys: null },
    apiKeys: { nodes: [{ id: personal.id }] },
  });
  for (const token of [member, outsider]) {
    expect(await refusals(server, CREATE_API_KEY, { input: { customerKey: 'org_acme' } }, token)).toEqual([
      'FORBIDDEN input.customerKey',
    ]);
    expect(
      await refusals(server, CREATE_API_KEY, { input: { consumerId: shared.consumer.id } }, token),
    ).toEqual(['NOT_FOUND input.consumerId']);
    expect(await refusals(server, ROLL_ALL, shared.consumer, token)).toEqual(['NOT_FOUND consumerId']);
    for (const operation of [REVOKE, ROLL])
      expect(await refusals(server, operation, { id: shared.id }, token)).toEqual(['NOT_FOUND id']);
  }
  expect(await refusals(server, REVOKE, { id: personal.id }, admin)).toEqual(['NOT_FOUND id']);
  expect(await refusals(server, CREATE_API_KEY, { input: { bucket: 'internal' } }, admin)).toEqual([
    'FORBIDDEN input.bucket',
  ]);
  await server.mutate(REVOKE, { id: shared.id }, admin);
});

test.each([{ userId: 'user_admin_other' }, { email: 'User_Admin_Other@example.com' }])(
  'a manager named by %o manages the keys until removed, and learns nothing of the customer',
  async (manager) => {
    const id = await createConsumer({
      name: JSON.stringify(manager),
      customerKey: 'org_acme',
      tags: { a: 'b' },
      metadata: { c: 1 },
      managers: [manager],
    });
    const read = async () =>
      (
        await server.query(
          `{ consumer(id: "${id}") { tags metadata customer { key } apiKeys { totalCount } } }`,
          {},
          outsider,
        )
      ).consumer;

    const key = await apiKey(server, { consumerId: id }, outsider);
    expect(await read()).toEqual({ tags: null, metadata: null, customer: null, apiKeys: { totalCount: 1 } });

    await server.mutate(managerMutation('Remove'), { id, manager });
    expect(await read()).toBeNull();
    expect(await refusals(server, REVOKE, { id: key.id }, outsider)).toEqual(['NOT_FOUND id']);
  },
);

test('an address makes a manager only once it is verified, and is erased with its user', async () => {
  const id = await createConsumer({ name: 'invited' });
  await server.mutate(managerMutation('Add'), { id, manager: { email: 'user_late@example.com' } });
  const user = clerkUser('user_late', EARLIER);
  const unverified = user.email_addresses.map((address) => ({
    ...address,
    verification: { ...address.verification, status: 'unverified' },
  }));
  const managed = async () =>
    (await server.query('{ consumers { totalCount } }', {}, await server.token(user.id))).consumers
      .totalCount;

  await server.deliver(clerkEvent('user.created', { ...user, email_addresses: unverified }));
  expect(await managed()).toBe(0);
  await server.deliver(clerkEvent('user.updated', { ...user, updated_at: EARLIER + 1 }));
  expect(await managed()).toBe(1);

  await server.deliver(clerkEvent('user.deleted', { id: user.id, deleted: true }, NOW));
  expect(await everythingStored(server)).not.toContain('user_late@example.com');
});

test("a banned user's keys pause, and a deleted user's or organization's stop", async () => {
  const gone = company('gone');
  await server.deliver(...gone.identity);
  const personal = await apiKey(server, { customerKey: gone.admin.id });
  const shared = await apiKey(server, { customerKey: 'org_gone' }, await server.token(gone.admin.id));
  const reasons = async () => [
    (await verify(server, personal.secret)).reason,
    (await verify(server, shared.secret)).reason,
  ];

  await server.deliver(clerkEvent('user.updated', { ...gone.admin, banned: true, updated_at: NOW }));
  expect(await reasons()).toEqual(['OWNER_BANNED', null]);
  await server.deliver(clerkEvent('user.updated', { ...gone.admin, updated_at: NOW + 1 }));
  expect(await reasons()).toEqual([null, null]);
  await server.deliver(clerkEvent('user.deleted', { id: gone.admin.id, deleted: true }, NOW + 2));
  expect(await reasons()).toEqual(['OWNER_DELETED', null]);
  await server.deliver(clerkEvent('organization.deleted', { id: 'org_gone', deleted: true }, NOW + 3));
  expect(await reasons()).toEqual(['OWNER_DELETED', 'OWNER_DELETED']);
});

test('buckets keep consumers apart, and a consumer takes its keys with it', async () => {
  const DELETE_BUCKET = 'mutation { apiKeyBucketDelete(name: "preview") { userErrors { code field } } }';
  const input = { customerKey: 'both', bucket: 'preview' };
  expect(await refusals(server, CREATE_API_KEY, { input })).toEqual(['NOT_FOUND input.bucket']);
  await server.mutate(bucketMutation('Create'), { input: { name: 'preview', description: 'Previews' } });
  expect(await refusals(server, bucketMutation('Create'), { input: { name: 'preview' } })).toEqual([
    'CONFLICT input.name',
  ]);
  expect(
    (await server.mutate(bucketMutation('Update'), { input: { name: 'preview', tags: { env: 'test' } } }))
      .apiKeyBucket,
  ).toEqual({
    description: 'Previews',
    tags: { env: 'test' },
  });
  const preview = await apiKey(server, input);
  await apiKey(server, { customerKey: 'both' });

  expect((await verify(server, preview.secret, 'preview')).valid).toBe(true);
  expect((await verify(server, preview.secret, 'default')).reason).toBe('UNKNOWN');
  expect(
    await server.query(
      '{ apiKeyBuckets { nodes { name } } consumers(bucket: "preview", name: "both") { nodes { id } } }',
    ),
  ).toEqual({
    apiKeyBuckets: { nodes: [{ name: 'default' }, { name: 'preview' }] },
    consumers: { nodes: [{ id: preview.consumer.id }] },
  });

  expect(await refusals(server, DELETE_BUCKET)).toEqual(['CONFLICT name']);
  await server.mutate(`mutation { consumerDelete(id: "${preview.consumer.id}") { userErrors { code } } }`);
  expect((await verify(server, preview.secret)).reason).toBe('UNKNOWN');
  await server.mutate(DELETE_BUCKET);
});

test('consumers are found by tags, changed in part, and checked', async () => {
  const id = await createConsumer({
    name: 'tagged',
    description: 'Kept',
    tags: { tier: 'gold', region: 'eu' },
  });
  await createConsumer({ name: 'nearly', tags: { tier: 'golden', region: 'eu' } });
  const tagged = async (tags) =>
    (
      await server.query('query ($tags: JSON) { consumers(tags: $tags) { nodes { name description } } }', {
        tags,
      })
    ).consumers.nodes;
  expect(await tagged({ region: 'eu', tier: 'gold' })).toEqual([{ name: 'tagged', description: 'Kept' }]);

  await server.mutate(
    `mutation { consumerUpdate(input: { id: "${id}", tags: { tier: "100%" } }) { userErrors { code } } }`,
  );

  expect(await tagged({ tier: 'gold' })).toEqual([]);
  expect(await tagged({ tier: '100%' })).toEqual([{ name: 'tagged', description: 'Kept' }]);
  expect(await refusals(server, CREATE_API_KEY, { input: { customerKey: 'tagged' } })).toEqual([
    'CONFLICT input.customerKey',
  ]);
  expect(
    await refusals(server, CREATE_CONSUMER, {
      input: { name: '', tags: { a: 1 }, metadata: [], managers: [{}, { email: 'x' }] },
    }),
  ).toEqual([
    'INVALID input.tags',
    'INVALID input.metadata',
    'INVALID input.name',
    'INVALID input.managers.0.userId',
    'INVALID input.managers.1.email',
  ]);
});

test("a consumer's calls can be charted by time, route and status", async () => {
  await applyCatalog(server, {
    meters: [
      {
        slug: 'requests',
        eventType: 'request',
        aggregation: 'COUNT',
        groupBy: { route: '$.route', status: '$.status' },
      },
    ],
  });
  const keyOf = async (name) =>
    (await apiKey(server, { consumerId: await createConsumer({ name, customerKey: 'charted' }) })).secret;
  const [web, batch] = [await keyOf('web'), await keyOf('batch')];
  for (const [key, time, route, status] of [
    [web, NOW - 2 * HOUR, '/orders', 200],
    [web, NOW - 2 * HOUR + 1, '/orders', 200],
    [web, NOW - HOUR, '/orders', 500],
    [batch, NOW - HOUR, '/exports', 200],
  ]) {
    const { customer, consumer } = await verify(server, key);
    await sendUsage(server, {
      type: 'request',
      subject: customer.key,
      consumer: consumer.name,
      time,
      data: { route, status },
    });
  }

  const { meterQuery } = await server.query(
    `{ meterQuery(meterSlug: "requests", customerKey: "charted", from: "2026-02-28T22:00:00Z", to: "2026-03-01T00:00:00Z",
                  windowSize: HOUR, groupBy: ["consumer", "route", "status"]) { rows { period { from } groups value } } }`,
  );

  const rows = meterQuery.rows
    .filter(({ value }) => value !== '0')
    .map(({ period, groups, value }) =>
      [period.from.slice(11, 16), groups.consumer, groups.route, groups.status, value].join(' '),
    );
  expect(rows.sort()).toEqual([
    '22:00 web /orders 200 2',
    '23:00 batch /exports 200 1',
    '23:00 web /orders 500 1',
  ]);
});
