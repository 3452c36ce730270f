import { expect, test } from 'vitest';
import { airwallexEvent, invoice, item, subscription, transaction } from '../airwallex/payloads.js';
import { clerkEvent } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import { followUpsDone, syncNow, trySync } from '../support/sync.js';
import { fakeAirwallex } from './fakes.js';

const unlinked = (id, fields) => subscription(id, { metadata: { plan_key: 'unknown' }, ...fields });

const account = () => ({
  billing_customers: [{ id: 'bcus_1', name: 'Private Person', metadata: { user_id: 'user_1' } }],
  subscriptions: [
    unlinked('sub_1'),
    ...[2, 3, 4].map((number) => unlinked(`sub_${number}`, { status: 'CANCELLED' })),
  ],
  'subscriptions/sub_1/items': [item('sit_1')],
  invoices: [invoice('inv_1')],
  'invoices/inv_1/line_items': [1, 2, 3, 4].map((number) => ({
    id: `ili_${number}`,
    amount: 0.1,
    currency: 'USD',
  })),
  billing_transactions: [transaction('txn_1')],
});

async function serverFor(lists, { settings, ...options } = {}) {
  const api = await fakeAirwallex(lists, options);
  return { api, server: await startServer({ ...WEBHOOK_SECRETS, ...api.settings, ...settings }) };
}

const BOUGHT = `{
  billingSubscription(id: "airwallex:sub_1") { plan { name } customer { key } items { quantity price { amount } } }
  invoice(id: "airwallex:inv_1") { lines { totalCount } }
}`;

const bought = {
  billingSubscription: {
    plan: { name: 'Team' },
    customer: { key: 'user_1' },
    items: [{ quantity: '3', price: { amount: '59.97' } }],
  },
  invoice: { lines: { totalCount: 4 } },
};

test.each([
  ['newer', false],
  ['older', true],
])(
  'an account on the %s API is imported with one sign-in, and a second run stores nothing',
  async (_name, isOlder) => {
    const { api, server } = await serverFor(account(), { isOlder });

    await syncNow(server, 'airwallex');

    expect(await server.query(BOUGHT)).toEqual(bought);
    expect(await server.query('{ billingSubscriptions { totalCount } payments { totalCount } }')).toEqual({
      billingSubscriptions: { totalCount: 4 },
      payments: { totalCount: 1 },
    });
    expect(api.session.logins).toBe(1);
    const stored = await server.runtime.inbox.head();
    await syncNow(server, 'airwallex');
    expect(await server.runtime.inbox.head()).toBe(stored);
  },
);

test('drift is repaired, though updated_at stood still and the token expired on the way', async () => {
  const { api, server } = await serverFor(account());
  await syncNow(server, 'airwallex');
  Object.assign(api.lists, {
    subscriptions: api.lists.subscriptions.map((one) => ({ ...one, status: 'CANCELLED' })),
    invoices: [],
  });
  api.intercept = ({ query }) => {
    if (query.page && api.session.logins === 2) api.session.token = 'another';
  };

  const run = await syncNow(server, 'airwallex');

  expect(api.session.logins).toBe(3);
  expect(run.changes.nodes).toMatchObject([
    { action: 'UPDATED', objectId: 'airwallex:sub_1' },
    { action: 'DELETED', objectId: 'airwallex:inv_1' },
  ]);
  expect(await server.query('{ billingSubscription(id: "airwallex:sub_1") { status } }')).toEqual({
    billingSubscription: { status: 'ENDED' },
  });
});

test('webhooks are followed by fetches of the items, the lines and the customer, which erasure reaches', async () => {
  const { server } = await serverFor(account());

  await deliverFrom(
    server,
    'airwallex',
    airwallexEvent('subscription.active', unlinked('sub_1')),
    airwallexEvent('invoice.finalized', invoice('inv_1')),
  );
  await followUpsDone(server);

  expect(await server.query(BOUGHT)).toEqual(bought);
  await server.deliver(clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW));
  expect(await everythingStored(server)).not.toMatch(/Private Person|private@example/i);
});

test('a missing client id is named, and its follow-ups do not pile up', async () => {
  const { server } = await serverFor(account(), { settings: { AIRWALLEX_CLIENT_ID: '' } });

  await deliverFrom(server, 'airwallex', airwallexEvent('subscription.active', unlinked('sub_1')));
  await followUpsDone(server);

  expect(await trySync(server, 'airwallex')).toMatchObject({
    status: 'FAILED',
    error: expect.stringContaining('AIRWALLEX_CLIENT_ID is not set'),
  });
});
