import { expect, test } from 'vitest';
import { company } from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';
import { BillingStateDocument } from './operations.generated.js';

const acme = company('acme');
const EVENTS = 'subscription { billingEvents { type } }';

function renew(socket, token) {
  socket.raw().send(JSON.stringify({ type: 'ping', payload: { authorization: `Bearer ${token}` } }));
}

test('a bad token closes the socket with 4403', async () => {
  const server = await startServer();

  expect(await server.socket('nonsense').closed()).toMatchObject({ code: 4403 });
});

test('when its token expires, the socket closes with 4403 and a graphql-ws client comes back by itself', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);
  let lifetime = 2;
  const socket = server.socket(null, {
    retryAttempts: 5,
    retryWait: async () => void (lifetime = 600),
    connectionParams: async () => ({
      authorization: `Bearer ${await server.token(acme.member.id, { organizationId: 'org_acme', lifetime })}`,
    }),
  });

  const state = await socket.subscribe(BillingStateDocument);

  expect(await socket.closed()).toMatchObject({ code: 4403 });
  expect(await state.take(2)).toMatchObject([{ key: 'org_acme' }, { key: 'org_acme' }]);
  expect(state.errors).toEqual([]);
});

test('a ping renews the token in place, and its pong does not echo it', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);
  const [short, long] = [
    await server.token(acme.member.id, { lifetime: 3 }),
    await server.token(acme.member.id),
  ];
  const [renewed, forgotten] = [server.socket(short), server.socket(short)];
  const pongs = [];
  renewed.client.on('pong', (_, payload) => pongs.push(payload));
  const events = await renewed.subscribe(EVENTS);

  renew(renewed, long);
  await forgotten.closed();
  await server.deliver(acme.itemEvent('updated', NOW, { seats: { quantity: 2 } }));

  expect(await events.take(1)).toEqual([{ type: 'subscription.updated' }]);
  expect([renewed.closes, pongs]).toEqual([[], [{}]]);
});

test('a renewal may switch the active organization, but never the caller', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);
  const socket = server.socket(await server.token(acme.member.id));
  const state = await socket.subscribe(BillingStateDocument);
  await state.take(1);

  renew(socket, await server.token(acme.member.id, { organizationId: 'org_acme' }));
  expect((await state.take(2)).map(({ key }) => key)).toEqual([acme.member.id, 'org_acme']);

  renew(socket, await server.token(acme.admin.id));
  expect(await socket.closed()).toMatchObject({ code: 4403 });
});

test('a reader that stalls is cut off with a retryable code, and the one beside it gets everything', async () => {
  const server = await startServer({ TOLLGRAPH_MAX_SOCKET_BUFFER_BYTES: '1000000' });
  const wide = `subscription { identityEvents { ${'x'.repeat(50_000)}: cursor } }`;
  const [slow, quick] = [server.socket(), server.socket()];
  const slowly = await slow.subscribe(wide);
  const quickly = await quick.subscribe('subscription { identityEvents { cursor } }');

  slow.raw().pause();
  for (let sent = 200; sent <= 600; sent += 200) {
    await server.runtime.database.write((tx) => {
      for (let index = 0; index < 200; index++)
        server.runtime.events.append(tx, {
          topic: 'identity',
          type: 'role.updated',
          audience: 'backends',
          refs: {},
        });
    });
    await quickly.take(sent);
  }
  slow.raw().resume();

  expect(await slow.closed()).toEqual({
    code: 1013,
    reason: expect.stringContaining('TOLLGRAPH_MAX_SOCKET_BUFFER_BYTES'),
  });
  expect(slowly.values.map((event) => Number(Object.values(event)[0]))).toEqual(
    slowly.values.map((_, index) => index + 1),
  );
});

test('a stopping server closes sockets with a retryable code', async () => {
  const server = await startServer();
  const socket = server.socket();
  await socket.subscribe(EVENTS);

  await server.restart();

  expect(await socket.closed()).toMatchObject({ code: 1012 });
});
