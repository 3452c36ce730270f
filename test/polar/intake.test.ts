import { randomUUID } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { damaged } from '../support/damage.js';
import { wholeGraph } from '../support/graph.js';
import { deliverFrom, postWebhook, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer, startSharedServer } from '../support/server.js';
import {
  customer,
  day,
  order,
  polarEvent,
  purchase,
  sentBy,
  subscription,
  uncheckedEvent,
} from './payloads.js';

const SECRET = WEBHOOK_SECRETS.POLAR_WEBHOOK_SECRET;
const OLDER_SECRET = 'polar_whs_from_before_the_prefix_changed';
const SPAIRE_SECRET = WEBHOOK_SECRETS.SPAIRE_WEBHOOK_SECRET;

const asText = (secret) => new Webhook(secret, { format: 'raw' });
const buyer = customer('cus_1', { external_id: 'user_1' });

let server;
beforeAll(async () => {
  server = await startSharedServer({
    ...WEBHOOK_SECRETS,
    POLAR_WEBHOOK_SECRET: `${SECRET},${OLDER_SECRET}`,
    SPAIRE_WEBHOOK_SECRET: `${SPAIRE_SECRET},${SECRET}`,
  });
});
afterAll(() => server.stop());

async function statusOf(name, sender, { at = new Date(), change = (body) => body } = {}) {
  const id = randomUUID();
  const body = JSON.stringify(
    ...sentBy(name, [polarEvent('customer.updated', { ...buyer, name: 'Åse Ødegård' })]),
    null,
    3,
  );
  const headers = {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(at / 1000)),
    'webhook-signature': sender.sign(id, at, body),
  };
  return (await server.post(`/webhooks/${name}`, change(body), headers)).status;
}

test.each([
  ['polar', 'a secret of the newer kind', new Webhook(SECRET), 200],
  ['polar', 'the same secret as text', asText(SECRET), 200],
  ['polar', 'an older secret during rotation', asText(OLDER_SECRET), 200],
  ['polar', "Spaire's secret", asText(SPAIRE_SECRET), 401],
  ['spaire', 'its secret as text', asText(SPAIRE_SECRET), 200],
  ['spaire', 'a decoded secret', new Webhook(SECRET), 401],
])('%s, signed with %s', async (name, _, sender, status) => {
  expect(await statusOf(name, sender)).toBe(status);
});

test("the SDKs' schemas refuse a field that is missing, and Polar's one that it never sends", () => {
  const undated = { ...buyer, modified_at: undefined };

  expect(() => polarEvent('customer.updated', { ...buyer, nickname: 'Ann' })).toThrow(/not as published/);
  expect(() => polarEvent('customer.updated', undated)).toThrow(/not as published/);
  expect(() => sentBy('spaire', [uncheckedEvent('customer.updated', undated)])).toThrow(/not as published/);
});

test('a stale signature, or a body that was written again, is refused', async () => {
  const sender = new Webhook(SECRET);

  expect(await statusOf('polar', sender, { at: new Date(Date.now() - 400_000) })).toBe(401);
  expect(await statusOf('polar', sender, { change: (body) => JSON.stringify(JSON.parse(body)) })).toBe(401);
});

test('a run of deliveries that fail or mean nothing all get 200, so the paid order after them is not lost', async () => {
  const broken = Array.from({ length: 12 }, (_, index) =>
    uncheckedEvent('order.paid', order(`broken_${index}`, buyer, { total_amount: null })),
  );

  await deliverFrom(
    server,
    'polar',
    ...broken,
    uncheckedEvent('organization.updated', { id: 'org' }, day(0)),
    polarEvent('order.paid', order('order_1', buyer)),
  );

  expect((await server.deliveries({ status: 'FAILED' })).map(({ error }) => error)).toEqual(
    broken.map(() => expect.stringMatching(/^data\.total_amount: /)),
  );
  expect(await server.deliveries({ status: 'IGNORED' })).toMatchObject([{ type: 'organization.updated' }]);
  expect(await server.query('{ invoices { nodes { id status } } }')).toEqual({
    invoices: { nodes: [{ id: 'polar:order_1', status: 'PAID' }] },
  });
});

test('a subscription event that is resent by hand, under its own id or a new one, makes one row', async () => {
  const event = polarEvent('subscription.created', subscription('sub_resent', customer('cus_resent')));

  for (const id of ['msg_first', 'msg_first', 'msg_second'])
    await postWebhook(server, 'polar', event, { id });
  await server.settle();

  expect(
    await server.query('{ customer(key: "polar:cus_resent") { subscriptions { totalCount } } }'),
  ).toEqual({ customer: { subscriptions: { totalCount: 1 } } });
});

test.each([
  ['a microsecond apart', (step) => day(0, `00${step}`)],
  ['with no time on the envelope', () => null],
])(
  'subscription.active, .updated and .created, in that order and %s, leave it active',
  async (id, sentAt) => {
    const event = (action, status, step) => ({
      ...polarEvent(`subscription.${action}`, subscription(id, buyer, { status })),
      timestamp: sentAt(step),
    });

    await deliverFrom(
      server,
      'polar',
      event('active', 'active', 3),
      event('updated', 'active', 2),
      event('created', 'incomplete', 1),
    );

    expect(await server.query(`{ billingSubscription(id: "polar:${id}") { status } }`)).toEqual({
      billingSubscription: { status: 'ACTIVE' },
    });
  },
);

test('of two changes in one millisecond, the later wins even at an earlier stage of life', async () => {
  const event = (status, micros) =>
    polarEvent(
      'subscription.updated',
      subscription('sub_close', buyer, { status, modified_at: day(1, micros) }),
      day(2),
    );

  await deliverFrom(server, 'polar', event('active', '002'), event('past_due', '001'));

  expect(await server.query('{ billingSubscription(id: "polar:sub_close") { status } }')).toEqual({
    billingSubscription: { status: 'ACTIVE' },
  });
});

test('dropping and retyping fields causes no crash and no stuck inbox', async () => {
  const own = await startServer(WEBHOOK_SECRETS);
  const count = Number(process.env.DAMAGE_RUNS ?? 250);
  // Each is made later than all before it, so that it reaches the projections.
  const payloads = damaged(purchase(), count).map((payload, index) =>
    String(payload.timestamp).startsWith('2026')
      ? { ...payload, timestamp: day(1 + index / count) }
      : payload,
  );

  for (let start = 0; start < count; start += 25) {
    const responses = await Promise.all(
      payloads.slice(start, start + 25).map((payload) => postWebhook(own, 'polar', payload)),
    );
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]));
  }
  await own.settle();

  const failures = await own.runtime.database.read.find(deliveries, { outcome: 'FAILED' });
  expect(failures.length).toBeGreaterThan(count / 10);
  expect(failures.length).toBeLessThan(count * 0.9);
  for (const { error } of failures) expect(error).toMatch(/^(data|type|timestamp)\b[\w.[\]]*: /);
  expect(await own.deliveries({ status: 'PENDING' })).toEqual([]);
  expect((await wholeGraph(own)).billingSubscriptions.totalCount).toBeGreaterThan(0);
  expect(own.logs.filter(({ level }) => level === 'error')).toEqual([]);
}, 120_000);
