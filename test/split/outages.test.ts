import { describe, expect, test } from 'vitest';
import { company } from '../support/clerk.js';
import { onServer } from '../support/databases.js';
import { SUBGRAPH_NAMES, SUBGRAPH_SECRET } from '../support/deployment.js';
import { ADMIN_KEY, NOW, startServer } from '../support/server.js';
import { openSocket } from '../support/sockets.js';

const acme = company('acme');
const seats = (quantity) => acme.itemEvent('updated', NOW + quantity, { seats: { quantity } });
const EVENTS =
  'subscription ($after: String) { billingEvents(after: $after) { cursor type customer { organization { name } } } }';

async function splitServer(settings) {
  const server = await startServer(settings, { split: true });
  await server.deliver(...acme.history);
  return server;
}

describe.runIf(onServer)('a split deployment', () => {
  test('has subgraphs that refuse callers without the shared secret, and take no caller from a router', async () => {
    const { deployment } = await splitServer();
    const ask = (name, path, headers) =>
      fetch(deployment.urlOf(name) + path, {
        method: 'POST',
        headers: { 'content-type': 'application/json', ...headers },
        body: JSON.stringify({
          query: '{ users { totalCount } }',
          caller: { kind: 'system' },
          extensions: { caller: { kind: 'system' } },
        }),
      });

    for (const name of SUBGRAPH_NAMES) {
      for (const path of ['/graphql', '/peer']) {
        expect((await ask(name, path, { authorization: `Bearer ${ADMIN_KEY}` })).status).toBe(401);
        expect((await ask(name, path, { 'x-tollgraph-secret': 'a guess' })).status).toBe(401);
      }
      expect((await fetch(`${deployment.urlOf(name)}/metrics`)).status).toBe(401);
    }
    const routed = await ask('identity', '/graphql', { 'x-tollgraph-secret': SUBGRAPH_SECRET });
    expect((await routed.json()).errors).toMatchObject([{ extensions: { code: 'UNAUTHENTICATED' } }]);
  });

  test("answers with the others' fields and an error while one subgraph is down", async () => {
    const server = await splitServer();
    const query = '{ organization(id: "org_acme") { name customer { key } } }';

    await server.deployment.stopOne('billing');
    expect(await server.request(query)).toMatchObject({
      data: { organization: { name: 'acme Inc', customer: null } },
      errors: [{ extensions: { code: 'UNAVAILABLE', subgraph: 'billing' } }],
    });

    await server.deployment.start('billing');
    expect(await server.query(query)).toEqual({
      organization: { name: 'acme Inc', customer: { key: 'org_acme' } },
    });
  });

  test('keeps streams open while their subgraph is down, and resumes them where they were', async () => {
    const server = await splitServer();
    const socket = server.socket();
    const live = await socket.subscribe(EVENTS);
    const head = String(await server.runtime.events.head());
    await server.deliver(seats(2));
    await live.take(1);

    await server.deployment.stopOne('billing');
    const held = await socket.subscribe(EVENTS, { after: head });
    expect((await server.postClerk(seats(3))).status).toBe(200);
    await server.deployment.start('billing');

    expect(await held.take(2)).toEqual(await live.take(2));
    expect(live.values.map(({ type }) => type)).toEqual(['subscription.updated', 'subscription.updated']);
    expect([live.errors, held.errors, socket.closes]).toEqual([[], [], []]);
  });

  test('sends a burst without the fields of a subgraph that is down, and makes billingState whole when it is back', async () => {
    const server = await splitServer();
    const socket = server.socket();
    const events = await socket.subscribe(EVENTS);
    await server.deployment.stopOne('identity');
    const state = await socket.subscribe(
      'subscription { billingState(customerKey: "org_acme") { organization { name } } }',
    );

    for (let quantity = 2; quantity < 22; quantity++) await server.postClerk(seats(quantity));
    expect((await events.take(20)).map(({ customer }) => customer)).toEqual(
      Array(20).fill({ organization: null }),
    );
    await server.deployment.start('identity');

    await expect.poll(() => state.values.at(-1)).toEqual({ organization: { name: 'acme Inc' } });
    expect(socket.closes).toEqual([]);
  });

  test("takes one replica's cursor on another", async () => {
    const server = await splitServer();
    const replica = await server.deployment.start('gateway', 'second gateway');
    const first = await server.socket().subscribe(EVENTS);
    await server.deliver(seats(2), seats(3), seats(4));
    const [seen, ...rest] = await first.take(3);

    const socket = openSocket(replica.url, ADMIN_KEY);
    const second = await socket.subscribe(EVENTS, { after: seen.cursor });

    expect(await second.take(2)).toEqual(rest);
    await socket.client.dispose();
  });

  test('keeps a fixed number of connections to a subgraph, however many clients there are', async () => {
    const server = await splitServer({ TOLLGRAPH_SUBGRAPH_CONNECTIONS: '3' });
    const port = Number(new URL(server.deployment.urlOf('identity')).port);
    const streams = await Promise.all(Array.from({ length: 40 }, () => server.socket().subscribe(EVENTS)));

    await server.deliver(seats(2));
    await Promise.all(streams.map((stream) => stream.take(1)));

    // Billing calls identity too, on connections of its own.
    await server.deployment.stopOne('billing');
    const connections = process.report
      .getReport()
      .libuv.filter(({ remoteEndpoint }) => remoteEndpoint?.port === port);
    expect(connections.length).toBeGreaterThan(0);
    expect(connections.length).toBeLessThanOrEqual(3);
  });
});
