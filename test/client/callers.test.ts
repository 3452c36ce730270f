import { once } from 'node:events';
import { createServer } from 'node:net';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../../client/node.js';
import { portalToken } from '../support/credentials.js';
import { startSharedServer } from '../support/server.js';

let server;
beforeAll(async () => (server = await startSharedServer()));
afterAll(() => server.stop());

const rename = (key, name) =>
  server.mutate(
    'mutation ($input: CustomerUpsertInput!) { customerUpsert(input: $input) { userErrors { code } } }',
    { input: { key, name } },
  );

/** A client whose token is `page.token`, which may be a function. */
function openPage(token, options) {
  const page = {
    token,
    connections: [],
    errors: [],
    interruptions: [],
    client: createClient({
      url: server.url,
      token: () => (typeof page.token === 'function' ? page.token() : page.token),
      retryDelay: () => 20,
      onConnectionChange: (isConnected) => page.connections.push(isConnected),
      ...options,
    }),
    watch() {
      const shown = [];
      const stop = page.client.watchBillingState((state) => shown.push(state && (state.name ?? state.key)), {
        onError: ({ code }) => page.errors.push(code),
        onInterrupted: ({ code }) => page.interruptions.push(code),
      });
      return { shown, stop };
    },
  };
  onTestFinished(() => page.client.close());
  return page;
}

const CALLERS = [
  ['user', (key) => server.token(key)],
  ['organization', (key) => server.token('user_member', { organizationId: key })],
  ['portal', (key) => portalToken(server, key)],
];

test.each(CALLERS)("a new watch never shows the last %s's state", async (kind, tokenOf) => {
  const [first, second] = [`${kind}_1`, `${kind}_2`];
  const page = openPage(await tokenOf(first));
  const before = page.watch();
  await expect.poll(() => before.shown).toEqual([first]);

  page.token = await tokenOf(second);
  before.stop();
  const after = page.watch();

  await expect.poll(() => after.shown).toEqual([second]);
  expect(before.shown).toEqual([first]);
});

test.each(CALLERS)('a kept watch follows a change of %s, announced or not', async (kind, tokenOf) => {
  const [first, second, third] = [`${kind}_a`, `${kind}_b`, `${kind}_c`];
  const page = openPage(await tokenOf(first));
  const { shown } = page.watch();
  await expect.poll(() => shown).toEqual([first]);

  page.token = await tokenOf(second);
  await rename(first, 'Not for the next caller');
  await expect.poll(() => shown).toEqual([first, null, second]);

  page.token = await tokenOf(third);
  page.client.tokenChanged();
  await expect.poll(() => shown).toEqual([first, null, second, null, third]);
});

test('a new portal token for the same customer, or one that fails to come, keeps the socket and the state', async () => {
  const page = openPage(() => portalToken(server, 'steady'));
  const { shown } = page.watch();
  await expect.poll(() => shown).toEqual(['steady']);

  await rename('steady', 'One');
  await expect.poll(() => shown).toEqual(['steady', 'One']);
  page.token = () => Promise.reject(new Error('offline'));
  await rename('steady', 'Two');

  await expect.poll(() => shown).toEqual(['steady', 'One', 'Two']);
  expect(page.connections).toEqual([true]);
});

test('watches wait out a time with no token, and an event stream misses nothing', async () => {
  const page = openPage(null);
  const { shown } = page.watch();
  const events = [];
  page.client.watchEvents(
    'subscription ($after: String) { billingEvents(after: $after) { cursor type } }',
    {},
    ({ billingEvents }) => events.push(billingEvents.type),
  );
  await expect.poll(() => page.errors).toEqual(['UNAUTHENTICATED']);

  const token = await server.token('user_gap');
  page.token = token;
  await expect.poll(() => shown).toEqual(['user_gap']);
  await rename('user_gap', 'One');
  await expect.poll(() => [shown.at(-1), events]).toEqual(['One', ['customer.created']]);

  page.token = null;
  await rename('user_gap', 'Two');
  await expect.poll(() => shown).toEqual(['user_gap', 'One', null]);
  page.token = token;

  await expect.poll(() => shown).toEqual(['user_gap', 'One', null, 'Two']);
  await expect.poll(() => events).toEqual(['customer.created', 'customer.updated']);
});

const never = () => new Promise(() => {});
const broken = () => {
  throw new Error('offline');
};
const OWN_KEY = '{ viewer { customer { key } } }';

/** Runs `meanwhile` after the server has answered the next request, and before the client has heard. */
function duringNextCall(meanwhile) {
  const realFetch = fetch;
  const spy = vi.spyOn(globalThis, 'fetch').mockImplementationOnce(async (...call) => {
    const response = await realFetch(...call);
    meanwhile();
    return response;
  });
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test.each([
  ['never answers', never],
  ['throws', broken],
])('a token function that %s is reported once, and watches go on when it mends', async (_, token) => {
  const page = openPage(token, { tokenTimeout: 30 });
  const { shown } = page.watch();

  await expect(page.client.check('sso')).rejects.toThrow(/no answer in 30 ms|offline/);
  await expect.poll(() => page.errors).toEqual(['TOKEN_UNAVAILABLE']);
  page.token = await server.token('user_mended');

  await expect.poll(() => shown).toEqual(['user_mended']);
  expect(page.errors).toEqual(['TOKEN_UNAVAILABLE']);
});

test('a read of the token that hangs holds up neither an announced change nor a watch after close()', async () => {
  let reads = 0;
  const hang = () => (reads++, never());
  const page = openPage(hang, { tokenTimeout: 3_600_000 });
  const first = page.watch();
  await expect.poll(() => reads).toBe(1);
  page.token = await server.token('user_prompt');
  page.client.tokenChanged();
  await expect.poll(() => first.shown).toEqual(['user_prompt']);

  page.token = hang;
  page.watch();
  await expect.poll(() => reads).toBeGreaterThan(1);
  await page.client.close();
  page.token = await server.token('user_after');
  const second = page.watch();

  await expect.poll(() => second.shown).toEqual(['user_after']);
});

test.each([
  ['never comes', never],
  ['fails', broken],
])("after an announced change, the last caller's state goes even if the next token %s", async (_, token) => {
  const page = openPage(await server.token('user_leaving'), { tokenTimeout: 3_600_000 });
  const { shown } = page.watch();
  await expect.poll(() => shown).toEqual(['user_leaving']);

  page.token = token;
  page.client.tokenChanged();

  await expect.poll(() => shown).toEqual(['user_leaving', null]);
});

test('state goes when its token is refused and no other can be read', async () => {
  const page = openPage(await portalToken(server, 'revoked'));
  const { shown } = page.watch();
  await expect.poll(() => shown).toEqual(['revoked']);

  page.token = broken;
  await server.mutate('mutation { portalTokensRevoke(customerKey: "revoked") { userErrors { code } } }');

  await expect.poll(() => [shown.at(-1), page.errors]).toEqual([null, ['TOKEN_UNAVAILABLE']]);
  expect(page.interruptions).toEqual(['UNAUTHENTICATED']);
});

test('a portal token that changes while the socket is down counts as another caller', async () => {
  const next = await portalToken(server, 'down_2');
  const page = openPage(await portalToken(server, 'down_1'));
  const { shown } = page.watch();
  await expect.poll(() => shown).toEqual(['down_1']);

  const last = page.token;
  page.token = () => (page.connections.includes(false) ? next : last);
  await server.mutate('mutation { portalTokensRevoke(customerKey: "down_1") { userErrors { code } } }');

  await expect.poll(() => shown).toEqual(['down_1', null, 'down_2']);
});

test.each(CALLERS)('an answer for the last %s is not given to the next', async (kind, tokenOf) => {
  const page = openPage(await tokenOf(`${kind}_x`));
  const next = await tokenOf(`${kind}_y`);
  duringNextCall(() => {
    page.token = next;
    // Only the server can read a portal token, so its change has to be announced.
    if (kind === 'portal') page.client.tokenChanged();
  });

  await expect(page.client.request(OWN_KEY)).rejects.toMatchObject({ code: 'CALLER_CHANGED' });
  expect(await page.client.request(OWN_KEY)).toEqual({ viewer: { customer: { key: `${kind}_y` } } });
});

test('a check is asked again for the next caller, and a renewal disturbs no call', async () => {
  const page = openPage(await server.token('user_asks'));
  const [renewed, other] = [
    await server.token('user_asks', { lifetime: 900 }),
    await server.token('user_next'),
  ];
  const changeTo = (token) => () => ((page.token = token), page.client.tokenChanged());

  duringNextCall(changeTo(renewed));
  expect(await page.client.request(OWN_KEY)).toEqual({ viewer: { customer: { key: 'user_asks' } } });
  const { mock } = duringNextCall(changeTo(other));
  await page.client.check('sso');

  expect(mock.calls.slice(-2).map(([, { headers }]) => headers.authorization)).toEqual([
    `Bearer ${renewed}`,
    `Bearer ${other}`,
  ]);
});

test('close() does not wait for a server that never answers', async () => {
  const silent = createServer().listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const page = openPage('key', { url: `http://127.0.0.1:${silent.address().port}` });
  page.watch();
  const [wire] = await once(silent, 'connection');
  onTestFinished(() => void (wire.destroy(), silent.close()));

  await expect(page.client.close()).resolves.toBeUndefined();
});
