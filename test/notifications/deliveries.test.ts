import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { openRuntime } from '../../cli/app.js';
import { declareCustomer } from '../../subgraphs/billing/customers/save.js';
import { post } from '../../subgraphs/billing/notifications/deliveries/post.js';
import { notificationDeliveries } from '../../subgraphs/billing/notifications/deliveries/tables.js';
import { refusals } from '../keys/support.js';
import { runEarly } from '../support/housekeeping.js';
import { startServer, startSharedServer } from '../support/server.js';
import {
  addCustomer,
  addRule,
  byId,
  CREATE_CHANNEL,
  ON_LOOPBACK,
  startChannel,
  startReceiver,
  UPDATE_CHANNEL,
} from './support.js';

let server;

beforeAll(async () => {
  server = await startSharedServer({
    ...ON_LOOPBACK,
    TOLLGRAPH_NOTIFICATION_RETRY_DELAYS: 'PT0.01S,PT0.01S',
    TOLLGRAPH_NOTIFICATION_TIMEOUT: 'PT1M',
    TOLLGRAPH_NOTIFICATION_RETENTION: 'PT0S',
  });
});

afterAll(() => server.stop());

const failing = (response) => response.writeHead(503).end('Busy');
const working = (response) => response.end();
const silent = () => {};
const statusOf = (channel) => async () => (await channel.delivery())?.status;

test("the Standard Webhooks library verifies what is sent, with the channel's own headers", async () => {
  const given = Buffer.from('twenty-four bytes or more').toString('base64');
  const channel = await startChannel(server, { signingSecret: given, headers: { 'X-Tenant': 'one' } });
  await addRule(server, 'BILLING_EVENT', [channel]);

  await addCustomer(server, 'zoë');

  expect(await channel.take(1)).toMatchObject([
    { type: 'customer.created', data: { customer: { key: 'zoë' } } },
  ]);
  const [{ body, headers, path }] = channel.requests;
  expect({ path, ...headers }).toMatchObject({
    path: '/hooks',
    'content-type': 'application/json',
    'x-tenant': 'one',
  });
  expect(channel).toMatchObject({ signingSecret: `whsec_${given}`, headerNames: ['X-Tenant'] });
  expect(() => new Webhook(given).verify(body.replace('zoë', 'zoe'), headers)).toThrow();
});

test('after a roll, both secrets verify until the overlap ends', async () => {
  const channel = await startChannel(server);
  const roll = async (overlap) =>
    (
      await server.mutate(
        `mutation { notificationChannelSecretRoll(id: "${channel.id}", overlap: "${overlap}") { signingSecret userErrors { code } } }`,
      )
    ).signingSecret;
  const verify = (secret, { body, headers }) => new Webhook(secret).verify(body, headers).type;

  const second = await roll('P1D');
  await channel.ping();
  await channel.take(1);
  const third = await roll('PT0S');
  await channel.ping();

  await expect.poll(() => channel.requests.length).toBe(2);
  expect(verify(second, channel.requests[0])).toBe('notification.tested');
  expect(verify(third, channel.requests[1])).toBe('notification.tested');
  expect(() => verify(second, channel.requests[1])).toThrow();
});

test('a failing delivery is retried, keeps its attempts, is given up, and can be resent', async () => {
  const channel = await startChannel(server);
  channel.answer = failing;
  const id = await channel.ping();

  await expect.poll(channel.delivery).toMatchObject({
    status: 'FAILED',
    nextAttemptAt: null,
    attempts: Array(3).fill({ succeeded: false, statusCode: 503, responseBody: 'Busy' }),
  });
  expect(await server.query('{ notifications(status: FAILED) { nodes { id } } }')).toEqual({
    notifications: { nodes: [{ id }] },
  });

  channel.answer = working;
  await server.mutate(byId('notificationResend'), { id });

  await expect.poll(statusOf(channel)).toBe('SUCCEEDED');
  expect((await channel.delivery()).attempts).toHaveLength(4);
  expect(new Set(channel.requests.map(({ headers, body }) => headers['webhook-id'] + body)).size).toBe(1);
});

test('a redirect is a failure, and is not followed', async () => {
  const [channel, elsewhere] = [await startChannel(server), await startReceiver()];
  channel.answer = (response) => response.writeHead(307, { location: elsewhere.url }).end();

  await channel.ping();

  await expect.poll(statusOf(channel)).toBe('FAILED');
  expect((await channel.delivery()).attempts[0]).toMatchObject({
    statusCode: 307,
    error: 'Redirects are not followed.',
  });
  expect(elsewhere.requests).toEqual([]);
});

test('a URL with a host name is posted to the address that was checked for it', async () => {
  const receiver = await startReceiver();
  const url = Object.assign(new URL(receiver.url), { hostname: 'localhost' });

  const answer = await post(
    { url, addresses: [{ address: '127.0.0.1', family: 4 }] },
    {},
    'hello',
    new AbortController().signal,
  );

  expect(answer).toEqual({ statusCode: 200, body: 'ok' });
  expect(receiver.requests).toMatchObject([
    { body: 'hello', headers: { host: url.host, 'content-length': '5' } },
  ]);
});

test('only the start of an answer is read and kept, without any secret that it repeats', async () => {
  const channel = await startChannel(server, {
    headers: { authorization: 'Bearer test-secret-of-the-receiver' },
  });
  channel.answer = (response, { headers }) => response.write(`${headers.authorization} ${'x'.repeat(5000)}`);

  await channel.ping();

  await expect.poll(statusOf(channel)).toBe('SUCCEEDED');
  expect((await channel.delivery()).attempts[0].responseBody).toMatch(/^Bearer \[secret] x{900,1024}$/);
});

test('a receiver that never answers delays no other', async () => {
  const [dead, alive] = [await startChannel(server), await startChannel(server)];
  dead.answer = silent;
  await addRule(server, 'BILLING_EVENT', [dead, alive]);

  await addCustomer(server, 'first');
  await dead.take(1);
  await Promise.all(Array.from({ length: 40 }, (_, index) => addCustomer(server, `burst_${index}`)));

  expect(new Set((await alive.take(41)).map(({ data }) => data.customer.key)).size).toBe(41);
  expect(await dead.delivery()).toMatchObject({ status: 'PENDING', attempts: [] });
});

test('a restart loses no notification: not between attempts, not during one, and not one that was only in the log', async () => {
  const own = await startServer({
    ...ON_LOOPBACK,
    TOLLGRAPH_NOTIFICATION_RETRY_DELAYS: Array(200).fill('PT0.3S').join(),
  });
  const [between, during] = [await startChannel(own), await startChannel(own)];
  between.answer = failing;
  during.answer = silent;
  await addRule(own, 'BILLING_EVENT', [between, during]);
  await addCustomer(own, 'before');
  await expect.poll(async () => (await between.delivery())?.attempts.length).toBeGreaterThan(0);
  await during.take(1);

  await own.restart({}, async () => {
    const command = await openRuntime(own.environment);
    await command.database.write((tx) => declareCustomer(command, tx, 'while_down'));
    await command.stop();
    for (const channel of [between, during]) Object.assign(channel, { answer: working, requests: [] });
  });

  for (const channel of [between, during]) {
    expect((await channel.take(2)).map(({ data }) => data.customer.key).sort()).toEqual([
      'before',
      'while_down',
    ]);
    await expect.poll(statusOf(channel)).toBe('SUCCEEDED');
  }
  expect((await during.delivery()).attempts.map(({ error }) => error)).toEqual(['The server stopped.', null]);
});

test('an attempt times out, and what is pending waits while its channel is off and fails when it is deleted', async () => {
  const own = await startServer({
    ...ON_LOOPBACK,
    TOLLGRAPH_NOTIFICATION_TIMEOUT: 'PT0.1S',
    TOLLGRAPH_NOTIFICATION_RETRY_DELAYS: 'P1D',
  });
  const channel = await startChannel(own);
  channel.answer = silent;
  const id = await channel.ping();
  await expect.poll(channel.delivery).toMatchObject({
    status: 'PENDING',
    attempts: [{ statusCode: null, error: 'There was no answer within 100 ms.' }],
  });

  await own.mutate(UPDATE_CHANNEL, { input: { id: channel.id, isDisabled: true } });
  expect(await refusals(own, byId('notificationResend'), { id })).toEqual(['CONFLICT id']);
  await own.runtime.database.write((tx) =>
    tx.update(notificationDeliveries, { notificationId: id }, { nextAttemptAt: 1, failures: 0 }),
  );
  await runEarly(own, 'notification-channel');
  expect((await channel.delivery()).attempts).toHaveLength(1);
  await own.mutate(UPDATE_CHANNEL, { input: { id: channel.id, isDisabled: false } });
  await expect.poll(async () => (await channel.delivery()).attempts.length).toBe(2);

  const rule = await addRule(own, 'INVOICE_CREATED', [channel]);
  expect(await refusals(own, byId('notificationChannelDelete'), { id: channel.id })).toEqual(['CONFLICT id']);
  await own.mutate(byId('notificationRuleDelete'), { id: rule });
  await own.mutate(byId('notificationChannelDelete'), { id: channel.id });
  expect(await own.query(`{ notification(id: "${id}") { deliveries { status channel { id } } } }`)).toEqual({
    notification: { deliveries: [{ status: 'FAILED', channel: null }] },
  });
});

test("a channel's URL, headers and secret are checked", async () => {
  const { url } = await startReceiver();
  const faults = (input) => refusals(server, CREATE_CHANNEL, { input: { name: 'bad', url, ...input } });

  for (const bad of ['hooks', url.replace('http', 'ftp'), url.replace('//', '//user:password@')])
    expect(await faults({ url: bad })).toEqual(['INVALID input.url']);
  for (const headers of [{ 'Webhook-Id': 'mine' }, { a: 'one\r\nb: two' }, { 'a b': 'c' }, ['a']])
    expect(await faults({ headers })).toEqual(['INVALID input.headers']);
  expect(await faults({ signingSecret: 'c2hvcnQ=' })).toEqual(['INVALID input.signingSecret']);
});

test('old notifications are deleted with their deliveries', async () => {
  const channel = await startChannel(server);
  await channel.ping();
  await expect.poll(statusOf(channel)).toBe('SUCCEEDED');

  await runEarly(server, 'notifications-retention');

  expect(await server.query('{ notifications { totalCount } }')).toEqual({
    notifications: { totalCount: 0 },
  });
  expect(await server.runtime.database.read.count(notificationDeliveries, {})).toBe(0);
});
