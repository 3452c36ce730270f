import { setTimeout as sleep } from 'node:timers/promises';
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { build } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createClient } from '../../client/node.js';
import { streamHub } from '../../gateway/streams/hub.js';
import { applyCatalog } from '../catalog/support.js';
import { company } from '../support/clerk.js';
import { ADMIN_KEY, NOW, startServer } from '../support/server.js';

const acme = company('acme');
const seats = (quantity) => acme.itemEvent('updated', NOW + quantity, { seats: { quantity } });
const EVENTS =
  'subscription ($after: String) { billingEvents(after: $after, types: ["subscription.updated"]) { cursor } }';

function clientOf(server, options) {
  const client = createClient({ url: server.url, retryDelay: () => 50, ...options });
  onTestFinished(() => client.close());
  return client;
}

async function serverWithQuota() {
  const server = await startServer();
  const card = {
    key: 'calls',
    name: 'Calls',
    featureKey: 'calls',
    billingCadence: 'P1M',
    entitlementTemplate: { type: 'metered', issueAfterReset: 10 },
  };
  await applyCatalog(server, {
    meters: [{ slug: 'calls', eventType: 'call', aggregation: 'COUNT' }],
    features: [{ key: 'calls', name: 'Calls', meterSlug: 'calls' }],
    plans: [
      {
        key: 'pro',
        name: 'Pro',
        currency: 'USD',
        billingCadence: 'P1M',
        soldAs: [{ provider: 'clerk', externalId: 'pro' }],
        phases: [{ key: 'default', name: 'Default', rateCards: [card] }],
      },
    ],
  });
  await server.deliver(...acme.history);
  return server;
}

const memberToken = (server, lifetime) =>
  server.token(acme.member.id, { organizationId: 'org_acme', lifetime });

test('a backend tracks and consumes, and a frontend checks and watches the balance fall', async () => {
  const server = await serverWithQuota();
  const backend = clientOf(server, { token: ADMIN_KEY });
  const frontend = clientOf(server, { token: () => memberToken(server) });
  const balances = [];
  frontend.watchBillingState((state) => balances.push(state.entitlements[0].balance));
  await expect.poll(() => balances).toEqual(['10']);

  await backend.track([
    { type: 'call', subject: 'org_acme' },
    { type: 'call', subject: 'org_acme', time: new Date(NOW) },
  ]);
  const spend = { customerKey: 'org_acme', featureKey: 'calls', amount: 5 };

  expect(await backend.consume(spend)).toMatchObject({ allowed: true, entitlement: { balance: '3' } });
  expect(await backend.consume(spend)).toMatchObject({ allowed: false });
  expect(await frontend.check('calls')).toMatchObject({ hasAccess: true, usage: '7' });
  expect(await backend.check('calls', 'org_unknown')).toMatchObject({ hasAccess: false });
  await expect.poll(() => balances.at(-1)).toBe('3');
});

test('a spend or an event whose answer is lost is sent again and counts once', async () => {
  const server = await serverWithQuota();
  const backend = clientOf(server, { token: ADMIN_KEY });
  const realFetch = fetch;
  const loseNextAnswer = () =>
    vi
      .spyOn(globalThis, 'fetch')
      .mockImplementationOnce((...call) => realFetch(...call).then(() => Promise.reject(new Error('reset'))));
  onTestFinished(() => void vi.restoreAllMocks());

  loseNextAnswer();
  await backend.track({ type: 'call', subject: 'org_acme' });
  loseNextAnswer();

  expect(await backend.consume({ customerKey: 'org_acme', featureKey: 'calls' })).toMatchObject({
    allowed: true,
    entitlement: { usage: '2' },
  });
});

test('refusals are errors with a code', async () => {
  const server = await startServer();
  const stranger = clientOf(server, { token: 'not-a-key' });

  await expect(stranger.check('calls', 'org_acme')).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
  await expect(clientOf(server, { token: ADMIN_KEY }).track({ type: 'call' })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining('subject'),
  });
  expect(await new Promise((onError) => stranger.watchBillingState(() => {}, { onError }))).toMatchObject({
    code: 'UNAUTHENTICATED',
  });
  expect(() => stranger.watchEvents('subscription { billingEvents { type } }', {}, () => {})).toThrow(
    'must pass `after: $after`',
  );
});

test('it survives a restart and three token expiries with no event missed or repeated', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);
  const expiries = [];
  const connections = [];
  let mayReconnect = Promise.resolve();
  const client = clientOf(server, {
    async token() {
      await mayReconnect;
      const token = await memberToken(server, 2);
      expiries.push(JSON.parse(atob(token.split('.')[1])).exp * 1000);
      return token;
    },
    onConnectionChange: (isConnected) => connections.push(isConnected),
  });
  const seen = [];
  client.watchEvents(EVENTS, {}, ({ billingEvents }) => seen.push(Number(billingEvents.cursor)));
  await expect.poll(() => server.runtime.use(streamHub).listeners.keyCount).toBeGreaterThan(0);

  // The first events come while the client is away, before it has seen any.
  let reconnect;
  mayReconnect = new Promise((resolve) => (reconnect = resolve));
  await server.restart();
  let sent = 0;
  await server.deliver(seats(++sent), seats(++sent));
  expiries.length = 0;
  reconnect();
  while (new Set(expiries.filter((expiry) => expiry < Date.now())).size < 3) {
    await server.deliver(seats(++sent));
    await sleep(200);
  }

  const logged = await server.runtime.events.read({ type: 'subscription.updated' }, 1000);
  expect(logged).toHaveLength(sent);
  await expect.poll(() => seen).toEqual(logged.map(({ position }) => position));
  expect(connections.slice(0, 3)).toEqual([true, false, true]);
});

test('plain Apollo Client queries and subscribes too', async () => {
  const server = await serverWithQuota();
  const token = await memberToken(server);
  const apollo = new ApolloClient({
    cache: new InMemoryCache({
      typePolicies: { Customer: { keyFields: ['key'] }, Viewer: { keyFields: [] } },
    }),
    link: ApolloLink.split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(server.socket(token).client),
      new HttpLink({ uri: `${server.url}/graphql`, headers: { authorization: `Bearer ${token}` } }),
    ),
  });
  const fields = 'key subscriptions { nodes { id items { id quantity } } }';
  const query = gql`{ viewer { customer { ${fields} } } }`;
  const cachedSeats = () =>
    apollo.readQuery({ query }).viewer.customer.subscriptions.nodes[0].items[0].quantity;

  await apollo.query({ query });
  expect(cachedSeats()).toBeNull();
  const subscription = apollo
    .subscribe({ query: gql`subscription { billingState { ${fields} } }` })
    .subscribe();
  onTestFinished(() => subscription.unsubscribe());
  await server.deliver(seats(4));

  await expect.poll(cachedSeats).toBe('4');
});

test('its browser build is small, and holds only the client', async () => {
  const [
    {
      output: [chunk],
    },
  ] = await build({
    configFile: false,
    logLevel: 'silent',
    build: { write: false, lib: { entry: 'client/index.ts', formats: ['es'] } },
  });

  expect(chunk.moduleIds.filter((id) => !/\/client\/[\w.]+\.ts$|^\0/.test(id))).toEqual([]);
  expect(chunk.code.length).toBeLessThan(30_000);
});
