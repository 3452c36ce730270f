import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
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
function openPage(token) {
  const page = {
    token,
    connections: [],
    errors: [],
    client: createClient({
      url: server.url,
      token: () => (typeof page.token === 'function' ? page.token() : page.token),
      retryDelay: () => 20,
      onConnectionChange: (isConnected) => page.connections.push(isConnected),
    }),
    watch() {
      const shown = [];
      const stop = page.client.watchBillingState((state) => shown.push(state && (state.name ?? state.key)), {
        onError: ({ code }) => page.errors.push(code),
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
