import { expect, test } from 'vitest';
import { everythingStored, wholeGraph } from '../support/graph.js';
import { API_KEY, deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { syncNow, trySync } from '../support/sync.js';
import { startPolarApi } from './api.js';
import {
  checkout,
  customer,
  day,
  grant,
  listedDispute,
  listedGrant,
  listedSubscription,
  meter,
  oneTimeOrder,
  order,
  polarEvent,
  product,
  refund,
  sentBy,
  state,
  subscription,
} from './payloads.js';

const stateIn = (lists) => (buyer) =>
  state(buyer, {
    subscriptions: lists.subscriptions
      .filter(({ customer_id, status }) => customer_id === buyer.id && status === 'active')
      .map(({ id }) => listedSubscription(id)),
    grants: lists['benefit-grants']
      .filter(({ customer_id }) => customer_id === buyer.id)
      .map(({ id }) => listedGrant(id)),
    meters: [meter('meter_calls', 100, 25)],
  });

async function account(name = 'polar') {
  const buyers = [1, 2, 3, 4, 5].map((number) =>
    customer(`cus_${number}`, { external_id: `user_${number}` }),
  );
  const paid = order('order_1', buyers[0], { subscription_id: 'sub_cus_1' });
  const lists = {
    customers: buyers,
    products: [product('prod_pro')],
    subscriptions: buyers.map((buyer) => subscription(`sub_${buyer.id}`, buyer)),
    orders: [paid],
    refunds: [refund('refund_1', paid)],
    disputes: [listedDispute('dispute_1', paid, 'under_review')],
    'benefit-grants': [grant('grant_1', buyers[0])],
    checkouts: [checkout('checkout_1')],
  };
  const api = await startPolarApi(name, lists, stateIn(lists));
  return { api, lists, server: await startServer({ ...WEBHOOK_SECRETS, ...api.settings }) };
}

const statusesOf = async (server) =>
  (await server.query('{ billingSubscriptions { nodes { status } } }')).billingSubscriptions.nodes
    .map(({ status }) => status)
    .reverse()
    .join(' ');

test.each(['polar', 'spaire'])(
  'a sync imports a whole %s account through a 429, and a second changes nothing',
  async (name) => {
    const { api, server } = await account(name);
    api.intercept = () =>
      api.requests.length === 2 ? { status: 429, headers: { 'retry-after': '0' } } : undefined;

    await syncNow(server, name);

    const graph = await wholeGraph(server);
    expect(await statusesOf(server)).toBe('ACTIVE ACTIVE ACTIVE ACTIVE ACTIVE');
    expect(graph).toMatchObject({
      providerAccounts: { totalCount: 5 },
      invoices: {
        nodes: [{ id: `${name}:order_1`, customer: { key: 'user_1' }, refunded: { amount: '5.50' } }],
      },
      payments: { nodes: [{ dispute: { status: 'OPEN', amount: { amount: '18.25' } } }] },
      benefitGrants: { nodes: [{ status: 'GRANTED' }] },
      checkouts: { totalCount: 1 },
    });
    expect(graph.providerAccounts.nodes[0].meterBalances).toMatchObject([{ balance: '75' }]);
    expect(await everythingStored(server)).not.toContain('hush');

    const head = await server.runtime.inbox.head();
    expect((await syncNow(server, name)).changes.totalCount).toBe(0);
    expect(await server.runtime.inbox.head()).toBe(head);
  },
);

test('a sync repairs a missed cancellation and missed deletions, but a failed listing deletes nothing', async () => {
  const { api, lists, server } = await account();
  await deliverFrom(
    server,
    'polar',
    ...lists.subscriptions.map((object) => polarEvent('subscription.created', object)),
  );
  Object.assign(lists.subscriptions[0], { status: 'canceled', ended_at: day(2), modified_at: day(2) });
  const [lastSubscription, lastCustomer] = [lists.subscriptions.pop(), lists.customers.pop()];

  api.intercept = ({ path, query }) =>
    path === '/subscriptions/' && query.page === '2' ? { status: 400 } : undefined;
  expect(await trySync(server, 'polar')).toMatchObject({ status: 'FAILED' });
  expect(await statusesOf(server)).toBe('ENDED ACTIVE ACTIVE ACTIVE ACTIVE');

  api.intercept = () => undefined;
  await syncNow(server, 'polar');
  expect(await statusesOf(server)).toBe('ENDED ACTIVE ACTIVE ACTIVE ENDED');
  expect(await server.query('{ providerAccount(id: "polar:cus_5") { isDeleted customer { key } } }')).toEqual(
    { providerAccount: { isDeleted: true, customer: { key: 'user_5' } } },
  );

  // They only seemed to be gone, and have not changed since.
  lists.subscriptions.push(lastSubscription);
  lists.customers.push(lastCustomer);
  await syncNow(server, 'polar');
  expect(await statusesOf(server)).toBe('ENDED ACTIVE ACTIVE ACTIVE ACTIVE');
  expect(await server.query('{ providerAccount(id: "polar:cus_5") { isDeleted } }')).toEqual({
    providerAccount: { isDeleted: false },
  });
});

test.each(['polar', 'spaire'])(
  'an order at %s that loses a benefit has its disputes fetched',
  async (name) => {
    const buyer = customer('cus_1', { external_id: 'user_1' });
    const [lost, other] = ['order_lost', 'order_other'].map((id) => oneTimeOrder(id, buyer));
    const disputes = [listedDispute('dispute_1', lost, 'lost'), listedDispute('dispute_2', other, 'won')];
    const api = await startPolarApi(name, { disputes });
    const server = await startServer({ ...WEBHOOK_SECRETS, ...api.settings });
    const revoked = grant('grant_1', buyer, { order_id: lost.id, is_granted: false, is_revoked: true });
    const events = [
      polarEvent('order.paid', lost),
      polarEvent('order.paid', other),
      polarEvent('benefit_grant.revoked', revoked),
    ];

    await deliverFrom(server, name, ...sentBy(name, events));

    await expect
      .poll(
        async () =>
          (await server.query('{ purchases { nodes { status payment { dispute { status } } } } }')).purchases
            .nodes,
      )
      .toEqual([
        { status: 'PAID', payment: { dispute: null } },
        { status: 'CHARGED_BACK', payment: { dispute: { status: 'LOST' } } },
      ]);
  },
);

test.each(['polar', 'spaire'])(
  "the stand-in for %s refuses a query that its SDK doesn't have",
  async (name) => {
    const { url } = await startPolarApi(name, {});
    const statusOf = async (query) =>
      (await fetch(`${url}/disputes/?${query}`, { headers: { authorization: `Bearer ${API_KEY}` } })).status;

    expect(await Promise.all(['order_id=a&limit=5', 'per_page=5', 'page=two'].map(statusOf))).toEqual([
      200, 422, 422,
    ]);
  },
);
