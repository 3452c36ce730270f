import { createServer } from 'node:http';
import { SignJWT, UnsecuredJWT } from 'jose';
import { expect, inject, onTestFinished, test } from 'vitest';
import { generateSigningKey, startLocalIssuer } from '../../cli/dev/issuer.js';
import { clerkEvent, clerkMembership, clerkSession, company } from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';

const VIEWER = '{ viewer { user { id } organization { id } customer { key invoices { totalCount } } } }';
const acme = company('acme');

test('a valid token is enough for viewer, before user.created has arrived', async () => {
  const server = await startServer();

  expect(await server.query(VIEWER, {}, await server.token('user_new'))).toEqual({
    viewer: {
      user: { id: 'user_new' },
      organization: null,
      customer: { key: 'user_new', invoices: { totalCount: 0 } },
    },
  });
  expect(await server.query(VIEWER, {}, null)).toEqual({ viewer: null });
});

test.each([
  ['v1 admin', { org_id: 'org_a', org_role: 'org:admin' }, { totalCount: 0 }],
  ['v1 member', { org_id: 'org_a', org_role: 'org:member' }, null],
  ['v2 admin', { v: 2, o: { id: 'org_a', rol: 'admin' } }, { totalCount: 0 }],
  ['v2 member', { v: 2, o: { id: 'org_a', rol: 'member' } }, null],
])('a %s token gives its organization and role', async (_, claims, invoices) => {
  const server = await startServer();

  const { viewer } = await server.query(
    VIEWER,
    {},
    await server.issuer.sign({ sub: 'user_a', ...claims }, 60),
  );

  expect(viewer).toEqual({
    user: { id: 'user_a' },
    organization: { id: 'org_a' },
    customer: { key: 'org_a', invoices },
  });
});

test('a token that is not good gets 401, and never falls back to anonymous', async () => {
  const server = await startServer({ TOLLGRAPH_ALLOWED_ORIGINS: 'https://app.example.com' });
  const { kid, n } = inject('run').signingKey;
  const forger = await startLocalIssuer({ ...(await generateSigningKey()), kid });
  onTestFinished(forger.stop);
  const claims = { sub: 'user_a', iss: server.environment.TOLLGRAPH_JWT_ISSUER };
  const tokens = {
    expired: await server.token('user_a', { lifetime: -30 }),
    'not yet valid': await server.token('user_a', { nbf: Date.now() / 1000 + 60 }),
    'another issuer': await server.token('user_a', { iss: 'https://issuer.example.com' }),
    'another origin': await server.token('user_a', { azp: 'https://evil.example.com' }),
    'pending session': await server.token('user_a', { sts: 'pending' }),
    'no subject': await server.issuer.sign({}, 60),
    'another key': await forger.sign(claims, 60),
    unsigned: new UnsecuredJWT(claims).setExpirationTime('1m').encode(),
    'public key as secret': await new SignJWT(claims)
      .setProtectedHeader({ alg: 'HS256', kid })
      .setExpirationTime('1m')
      .sign(Buffer.from(n)),
    garbage: 'a.b.c',
    'wrong key': 'not-the-admin-key',
  };

  for (const [name, token] of Object.entries(tokens)) {
    expect(await server.request('{ plans { totalCount } }', {}, token), name).toMatchObject({
      status: 401,
      errors: [{ extensions: { code: 'UNAUTHENTICATED' } }],
    });
  }
  expect(
    (await server.request(VIEWER, {}, await server.token('user_a', { azp: 'https://app.example.com' })))
      .status,
  ).toBe(200);
});

test.each([
  [
    'a revoked session',
    clerkEvent(
      'session.revoked',
      clerkSession('sess_user_admin_acme', acme.admin.id, NOW + 1, { status: 'revoked' }),
    ),
  ],
  ['a ban', clerkEvent('user.updated', { ...acme.admin, banned: true, updated_at: NOW })],
  ['a deletion', clerkEvent('user.deleted', { id: acme.admin.id, deleted: true }, NOW)],
])('%s refuses a live token, and closes its open socket with 4403', async (_, revocation) => {
  const server = await startServer();
  await server.deliver(...acme.history);
  const token = await server.token(acme.admin.id);
  const socket = server.socket(token);
  await socket.subscribe('subscription { billingEvents { type } }');
  await server.query(VIEWER, {}, token);

  await server.deliver(revocation);

  expect((await server.request(VIEWER, {}, token)).status).toBe(401);
  expect(await socket.closed()).toMatchObject({ code: 4403 });
});

test('the mirror overrules what a token claims about an organization', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);
  const token = await server.token(acme.admin.id, { organizationId: 'org_acme', role: 'admin' });
  const customer = async () => (await server.query(VIEWER, {}, token)).viewer.customer;
  expect(await customer()).toEqual({ key: 'org_acme', invoices: { totalCount: 1 } });

  await server.deliver(
    clerkEvent('organizationMembership.updated', {
      ...acme.memberships.admin,
      role: 'org:member',
      updated_at: NOW,
    }),
  );
  expect(await customer()).toEqual({ key: 'org_acme', invoices: null });

  await server.deliver(clerkEvent('organizationMembership.deleted', acme.memberships.admin, NOW));
  expect(await customer()).toMatchObject({ key: acme.admin.id });

  await server.deliver(
    clerkEvent(
      'organizationMembership.created',
      clerkMembership(acme.organization, acme.admin, 'org:admin', NOW + 1, { id: 'orgmem_again' }),
    ),
  );
  expect(await customer()).toEqual({ key: 'org_acme', invoices: { totalCount: 1 } });

  await server.deliver(clerkEvent('organization.deleted', { id: 'org_acme', deleted: true }, NOW + 2));
  expect(await customer()).toMatchObject({ key: acme.admin.id });
});

test("the issuer's keys are fetched once, outlast an outage, and follow a rotation", async () => {
  const publicPart = ({ kty, n, e, kid }) => ({ kty, n, e, kid });
  let keys = [publicPart(inject('run').signingKey)];
  const paths = [];
  const jwks = createServer((request, response) => {
    paths.push(request.url);
    response.writeHead(keys ? 200 : 503, { connection: 'close' }).end(JSON.stringify({ keys }));
  });
  await new Promise((resolve) => jwks.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void jwks.close());
  const iss = `http://127.0.0.1:${jwks.address().port}`;
  const server = await startServer({ TOLLGRAPH_JWT_ISSUER: iss, TOLLGRAPH_JWKS_URL: '' });
  const statusWith = async (token) => (await server.request(VIEWER, {}, await token)).status;

  expect(await statusWith(server.token('user_a', { iss }))).toBe(200);
  keys = null;
  expect(await statusWith(server.token('user_b', { iss }))).toBe(200);
  expect(paths).toEqual(['/.well-known/jwks.json']);

  const nextKey = await generateSigningKey();
  const rotated = await startLocalIssuer(nextKey);
  onTestFinished(rotated.stop);
  keys = [publicPart(nextKey)];
  await expect.poll(() => statusWith(rotated.sign({ sub: 'user_c', iss }, 60)), { interval: 200 }).toBe(200);
});

test('CORS admits the allowed origins only', async () => {
  const server = await startServer({
    TOLLGRAPH_ALLOWED_ORIGINS: 'https://app.example.com/, http://localhost:3000',
  });
  const preflight = async (origin) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    return (await fetch(`${server.url}/graphql`, { method: 'OPTIONS', headers })).headers.get(
      'access-control-allow-origin',
    );
  };

  expect(await preflight('https://app.example.com')).toBe('https://app.example.com');
  expect(await preflight('https://evil.example.com')).toBeNull();
});
