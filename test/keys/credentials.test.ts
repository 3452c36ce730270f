import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { newSecret } from '../../platform/access/secrets.js';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { serviceKeys } from '../../subgraphs/identity/service-keys/tables.js';
import { company } from '../support/clerk.js';
import { CREATE_PORTAL_TOKEN, CREATE_SERVICE_KEY, portalToken, serviceKey } from '../support/credentials.js';
import { runEarly } from '../support/housekeeping.js';
import { startSharedServer } from '../support/server.js';
import { fromNow, refusals } from './support.js';

const REVOKE_KEY =
  'mutation ($id: ID!) { serviceKeyRevoke(id: $id) { serviceKey { status } userErrors { code field } } }';
const REVOKE_TOKEN =
  'mutation ($id: ID!) { portalTokenRevoke(id: $id) { portalToken { status } userErrors { code } } }';
const EVENTS = 'subscription { billingEvents { type customer { key } } }';

let server;

beforeAll(async () => {
  server = await startSharedServer();
  await server.deliver(...company('acme').history, ...company('other').history);
});

afterAll(() => server.stop());

const createKey = (input, token) =>
  server.mutate(CREATE_SERVICE_KEY, { input: { name: 'test', ...input } }, token);
const statusWith = async (token) => (await server.request('{ clock { now } }', {}, token)).status;
const rename = (key) =>
  server.mutate(
    `mutation { customerUpsert(input: { key: "${key}", name: "${Math.random()}" }) { userErrors { code } } }`,
  );

describe('a service key', () => {
  test('may read what it may write, and nothing else', async () => {
    const key = await serviceKey(server, 'billing:write');

    const { customer } = await server.mutate(
      'mutation { customerUpsert(input: { key: "org_acme", name: "Acme" }) { customer { name organization { name } } userErrors { code } } }',
      {},
      key,
    );

    expect(customer).toEqual({ name: 'Acme', organization: null });
  });

  test("can't make one with a scope that it lacks, or one that outlives it", async () => {
    const expiresAt = fromNow(HOUR);
    const parent = await createKey({ scopes: ['OPERATIONS', 'BILLING_WRITE'], expiresAt });
    const stronger = {
      name: 'child',
      scopes: ['BILLING_READ', 'IDENTITY_READ'],
      expiresAt: fromNow(2 * HOUR),
    };

    expect(await refusals(server, CREATE_SERVICE_KEY, { input: stronger }, parent.secret)).toEqual([
      'FORBIDDEN input.scopes',
      'FORBIDDEN input.expiresAt',
    ]);
    expect(
      (await createKey({ scopes: ['BILLING_READ'], expiresAt: null }, parent.secret)).serviceKey,
    ).toMatchObject({
      scopes: ['BILLING_READ'],
      expiresAt,
      creatorId: parent.serviceKey.id,
    });
    expect(
      await server.mutate(CREATE_PORTAL_TOKEN, { customerKey: 'a', expiresIn: 'P1D' }, parent.secret),
    ).toMatchObject({ expiresAt });
  });

  test("can't revoke a stronger one", async () => {
    const { serviceKey: stronger } = await createKey({ scopes: ['BILLING_READ'] });

    expect(await refusals(server, REVOKE_KEY, stronger, await serviceKey(server, 'operations'))).toEqual([
      'FORBIDDEN id',
    ]);
  });

  test('needs a name, a scope and an expiry in the future', async () => {
    expect(
      await refusals(server, CREATE_SERVICE_KEY, { input: { name: '', scopes: [], expiresAt: fromNow(-1) } }),
    ).toEqual(['INVALID input.name', 'INVALID input.scopes', 'INVALID input.expiresAt']);
  });

  test('is refused once revoked, and its open socket closes with 4403', async () => {
    const { secret, serviceKey: key } = await createKey({ scopes: ['BILLING_READ'] });
    const socket = server.socket(secret);
    await socket.subscribe(EVENTS);
    expect(await statusWith(secret)).toBe(200);

    expect(await server.mutate(REVOKE_KEY, key)).toMatchObject({ serviceKey: { status: 'REVOKED' } });

    expect(await socket.closed()).toEqual({ code: 4403, reason: 'The credential has been revoked.' });
    expect(await statusWith(secret)).toBe(401);
    expect(await server.query('{ serviceKeys(status: REVOKED) { nodes { id } } }')).toEqual({
      serviceKeys: { nodes: [{ id: key.id }] },
    });
  });

  test('has its use recorded, but not on each request', async () => {
    const {
      secret,
      serviceKey: { id },
    } = await createKey({ scopes: ['CATALOG_READ'] });
    const lastUse = async () =>
      (await server.query(`{ serviceKey(id: "${id}") { lastUsedAt } }`)).serviceKey.lastUsedAt;
    expect(await lastUse()).toBeNull();

    await statusWith(secret);
    await expect.poll(lastUse).not.toBeNull();
    await server.runtime.database.write((tx) => tx.update(serviceKeys, { id }, { lastUsedAt: null }));
    for (let request = 0; request < 10; request++) await statusWith(secret);

    expect(await lastUse()).toBeNull();
  });

  test('that is mistyped or was never issued gets 401', async () => {
    const key = await serviceKey(server, 'catalog:read');

    expect((await server.request('{ clock { now } }', {}, key.slice(0, -1))).errors[0].message).toMatch(
      'mistyped',
    );
    expect(await statusWith(newSecret('serviceKey'))).toBe(401);
    expect(await statusWith(newSecret('portalToken'))).toBe(401);
  });
});

describe('a portal token', () => {
  test("sees its customer's billing, no other's, and no identity", async () => {
    const data = await server.query(
      `{ viewer { user { id } customer { key invoices { totalCount } organization { name } apiKeys { totalCount } } }
         customer(key: "org_other") { key } invoice(id: "clerk:stmt_pa_other") { id } }`,
      {},
      await portalToken(server, 'org_acme'),
    );

    expect(data).toEqual({
      viewer: {
        user: null,
        customer: { key: 'org_acme', invoices: { totalCount: 1 }, organization: null, apiKeys: null },
      },
      customer: null,
      invoice: null,
    });
  });

  test("streams its customer's events, renews in place, and closes when the new token is revoked", async () => {
    const mint = () => server.mutate(CREATE_PORTAL_TOKEN, { customerKey: 'org_acme' });
    const [first, second] = [await mint(), await mint()];
    const socket = server.socket(first.token);
    const events = await socket.subscribe(EVENTS);
    const pong = new Promise((resolve) => socket.client.on('pong', (received) => received && resolve()));
    socket.raw().send(JSON.stringify({ type: 'ping', payload: { authorization: `Bearer ${second.token}` } }));
    await pong;

    await server.mutate(REVOKE_TOKEN, first.portalToken);
    await rename('org_other');
    await rename('org_acme');
    expect(await events.take(1)).toEqual([{ type: 'customer.updated', customer: { key: 'org_acme' } }]);

    await server.mutate(REVOKE_TOKEN, second.portalToken);
    expect(await socket.closed()).toMatchObject({ code: 4403 });
    expect(await statusWith(second.token)).toBe(401);
  });

  test('lives for an hour by default and a week at most', async () => {
    const before = Date.now();
    const { expiresAt } = await server.mutate(CREATE_PORTAL_TOKEN, { customerKey: 'a' });

    expect(Date.parse(expiresAt)).toBeGreaterThanOrEqual(before + HOUR);
    expect(Date.parse(expiresAt)).toBeLessThan(before + DAY);
    expect(await refusals(server, CREATE_PORTAL_TOKEN, { customerKey: '', expiresIn: 'P8D' })).toEqual([
      'INVALID customerKey',
      'INVALID expiresIn',
    ]);
  });

  test('expires in real time, on an open socket too', async () => {
    const token = await portalToken(server, 'org_acme', { expiresIn: 'PT0.5S' });

    expect(await server.socket(token).closed()).toEqual({
      code: 4403,
      reason: 'The credential has expired.',
    });
    await expect.poll(() => statusWith(token)).toBe(401);
  });

  test("can be revoked with all of its customer's, and is removed in the end", async () => {
    const tokens = [
      await portalToken(server, 'leaver'),
      await portalToken(server, 'leaver'),
      await portalToken(server, 'stayer'),
    ];
    for (const token of tokens) expect(await statusWith(token)).toBe(200);

    expect(
      await server.mutate(
        'mutation { portalTokensRevoke(customerKey: "leaver") { revokedCount userErrors { code } } }',
      ),
    ).toMatchObject({ revokedCount: 2 });

    await expect.poll(() => Promise.all(tokens.map(statusWith))).toEqual([401, 401, 200]);
    const listed = '{ portalTokens(customerKey: "leaver") { nodes { status customer { key } } } }';
    expect((await server.query(listed)).portalTokens.nodes).toEqual(
      Array(2).fill({ status: 'REVOKED', customer: { key: 'leaver' } }),
    );
    await runEarly(server, 'portal-token-removal');
    expect((await server.query(listed)).portalTokens.nodes).toEqual([]);
  });
});
