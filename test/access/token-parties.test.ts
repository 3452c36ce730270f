import { SignJWT } from 'jose';
import { expect, inject, onTestFinished, test } from 'vitest';
import { startLocalIssuer } from '../../cli/dev/issuer.js';
import { startServer } from '../support/server.js';

const ORIGIN = 'https://app.example.com';

/** A server with its own issuer, and a function from a token's claims and header to the status that it gets. */
async function trusting(kid, settings) {
  const key = { ...inject('run').signingKey, kid };
  const issuer = await startLocalIssuer(key);
  onTestFinished(issuer.stop);
  const server = await startServer({ ...issuer.environment, ...settings });
  const statusOf = async (claims, header = {}) => {
    const token = await new SignJWT({ iss: issuer.environment.TOLLGRAPH_JWT_ISSUER, ...claims })
      .setProtectedHeader({ alg: 'RS256', kid, ...header })
      .setExpirationTime('1m')
      .sign(key);
    return (await server.request('{ viewer { user { id } } }', {}, token)).status;
  };
  return { server, statusOf };
}

const ann = { sub: 'user_ann' };
const session = { ...ann, sid: 'sess_1', v: 2 };

test("with origins set, only Clerk's tokens for this application are users", async () => {
  const clerk = await trusting('ins_1', { TOLLGRAPH_ALLOWED_ORIGINS: ORIGIN });
  const { server, statusOf } = clerk;
  const oauth = (client_id) => statusOf({ ...ann, client_id, scope: 'email' }, { typ: 'at+jwt' });

  expect({
    page: await statusOf({ ...session, azp: ORIGIN }),
    nativeApp: await statusOf(session),
    nativeAppWithAudience: await statusOf({ ...session, aud: 'convex' }),
    customClaims: await statusOf({ ...session, client_id: 'customer_7', cid: ann.sub }),
    template: await statusOf({ ...ann, azp: ORIGIN, aud: 'convex' }),
    oauth: await oauth('other_app'),
    idToken: await statusOf({ ...ann, aud: ['other_app'] }),
    idTokenWithSession: await statusOf({ ...session, aud: ['other_app'], auth_time: 1 }),
  }).toEqual({
    page: 200,
    nativeApp: 200,
    nativeAppWithAudience: 200,
    customClaims: 200,
    template: 200,
    oauth: 401,
    idToken: 401,
    idTokenWithSession: 401,
  });

  await server.restart({ TOLLGRAPH_JWT_CLIENTS: 'own_cli' });
  expect([await oauth('own_cli'), await oauth('other_app'), await statusOf(session)]).toEqual([
    200, 401, 200,
  ]);

  await server.restart({
    TOLLGRAPH_ALLOWED_ORIGINS: '',
    TOLLGRAPH_JWT_CLIENTS: '',
    TOLLGRAPH_JWT_AUDIENCE: 'billing',
  });
  expect(await statusOf({ ...session, azp: ORIGIN, aud: 'billing' })).toBe(200);
  expect(await statusOf({ ...ann, aud: 'billing', client_id: 'other_app' })).toBe(401);
});

test('a machine is never a user, whatever is set', async () => {
  const issuer = await trusting('key-1');

  for (const [claims, header] of [
    [{ sub: 'mch_1' }],
    [{ sub: 'worker' }, { cat: 'cl_B7d4PD333AAA' }],
    [{ sub: 'abc@clients', azp: 'abc', gty: 'client-credentials' }],
    [{ sub: 'abc', client_id: 'abc' }, { typ: 'at+jwt' }],
    [{ sub: 'abc', cid: 'abc' }],
    [{ sub: 'abc', idtyp: 'app' }],
  ])
    expect(await issuer.statusOf(claims, header), JSON.stringify(claims)).toBe(401);
  expect(await issuer.statusOf({ sub: 'abc', client_id: 'web' }, { typ: 'at+jwt' })).toBe(200);
});

test("another issuer's tokens pass with one warning, until an audience or a client says whose they must be", async () => {
  const issuer = await trusting('key-1', { TOLLGRAPH_ALLOWED_ORIGINS: ORIGIN });
  const { server, statusOf } = issuer;
  const statuses = async () => [
    await statusOf({ ...ann, aud: 'web' }),
    await statusOf({ ...ann, aud: 'other' }),
    await statusOf({ ...ann, aud: 'api', client_id: 'web' }, { typ: 'at+jwt' }),
    await statusOf({ ...ann, aud: 'api', client_id: 'other' }, { typ: 'at+jwt' }),
    await statusOf({ ...ann, aud: 'api', azp: 'web' }),
  ];

  expect(await statuses()).toEqual([200, 200, 200, 200, 401]);
  await server.restart({ TOLLGRAPH_JWT_CLIENTS: 'web' });
  expect(await statuses()).toEqual([200, 401, 200, 401, 200]);
  await server.restart({
    TOLLGRAPH_ALLOWED_ORIGINS: '',
    TOLLGRAPH_JWT_CLIENTS: '',
    TOLLGRAPH_JWT_AUDIENCE: 'api',
  });
  expect(await statuses()).toEqual([401, 401, 200, 200, 200]);
  expect(server.logs.filter(({ msg }) => msg.includes('TOLLGRAPH_JWT_CLIENTS'))).toHaveLength(1);
});

test('a client whose id is a URL is not taken for a page', async () => {
  const own = 'https://app.example/client.json';
  for (const keyId of ['key-1', 'ins_1']) {
    const { statusOf } = await trusting(keyId, { TOLLGRAPH_JWT_CLIENTS: own });

    expect(await statusOf({ ...ann, azp: own })).toBe(200);
    expect(await statusOf({ ...ann, azp: 'https://other.example/client.json' })).toBe(401);
    expect(await statusOf({ ...ann, azp: 'https://other.example' })).toBe(keyId === 'ins_1' ? 200 : 401);
  }
});

test('a token that is let in within the clock skew keeps its socket', async () => {
  const server = await startServer();
  const socket = server.socket(await server.token('user_ann', { lifetime: -1 }));

  for (let round = 0; round < 3; round++)
    expect(await socket.query('{ viewer { user { id } } }')).toEqual({
      data: { viewer: { user: { id: 'user_ann' } } },
    });
});

test("bad credentials of every kind spend their address's rate, and good ones from there still pass", async () => {
  const server = await startServer({ TOLLGRAPH_MAX_REQUESTS_PER_MINUTE: '6' });
  const headers = { authorization: 'Bearer wrong' };
  const statuses = async () => [
    (await server.request('{ __typename }', {}, 'a.b.c')).status,
    (await server.post('/api/v1/events', '[]', headers)).status,
    (await fetch(`${server.url}/metrics`, { headers })).status,
    (await server.post('/webhooks/clerk', '{}')).status,
    (await fetch(`${server.url}/invoices/nothing.pdf`)).status,
    (await server.socket('wrong').closed()).code,
  ];

  expect(await statuses()).toEqual([401, 401, 401, 401, 404, 4403]);
  expect(await statuses()).toEqual([429, 429, 429, 429, 429, 1013]);
  expect((await server.request('{ __typename }')).status).toBe(200);
  expect((await server.request('{ __typename }', {}, await server.token('user_ann'))).status).toBe(200);
  expect((await server.postClerk({ type: 'unknown.event', data: {} })).status).toBe(200);
});
