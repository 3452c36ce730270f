import { expect, test } from 'vitest';
import {
  charge,
  checkout,
  creditNote,
  customer,
  invoice,
  invoicePayment,
  item,
  line,
  list,
  price,
  product,
  purchase,
  refund,
  stripeEvent,
  subscription,
  T0,
} from '../stripe/payloads.js';
import { fakeStripe } from '../stripe/api.js';
import { clerkEvent } from '../support/clerk.js';
import { everythingStored, wholeGraph } from '../support/graph.js';
import { deliverFrom, postWebhook, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import { followUpsDone, syncNow, trySync } from '../support/sync.js';

/** What `purchase` leaves at Stripe. */
const account = () => ({
  customers: [customer('cus_1', { metadata: { user_id: 'user_1' } })],
  products: [product('prod_pro')],
  prices: [price('price_pro')],
  subscriptions: [subscription('sub_1')],
  invoices: [invoice('in_1', { payments: list(invoicePayment()) })],
  charges: [charge('ch_1')],
  refunds: [refund('re_1')],
  credit_notes: [creditNote('cn_1')],
  'checkout/sessions': [checkout('cs_1')],
});

async function serverFor(lists, settings = {}) {
  const api = await fakeStripe(lists);
  return { api, server: await startServer({ ...WEBHOOK_SECRETS, ...api.settings, ...settings }) };
}

const seats = (quantity) => subscription('sub_1', { items: list(item('si_1', { quantity })) });
const quantityOf = async (server) =>
  (await server.query('{ billingSubscription(id: "stripe:sub_1") { items { quantity } } }'))
    .billingSubscription.items[0].quantity;
const updated = (object, at = T0) => stripeEvent('customer.subscription.updated', object, at);

test('an import gives the graph that the webhooks would have, and finds nothing to repair after them', async () => {
  const imported = await serverFor(account());
  const live = await serverFor(account());
  await deliverFrom(live.server, 'stripe', ...purchase());

  await syncNow(imported.server, 'stripe');

  expect(await wholeGraph(imported.server)).toEqual(await wholeGraph(live.server));
  expect(await everythingStored(imported.server)).not.toContain('secret-link');
  expect((await syncNow(live.server, 'stripe')).changes.nodes).toEqual([]);
  expect(await live.server.deliveries()).toHaveLength(purchase().length);
});

test('canceled subscriptions, archived prices and every page are imported, through a rate limit', async () => {
  const subscriptions = Array.from({ length: 7 }, (_, index) =>
    subscription(`sub_${index}`, { status: 'canceled' }),
  );
  const { api, server } = await serverFor({ subscriptions, prices: [price('price_old', { active: false })] });
  const throttled = new Set();
  api.intercept = ({ query: { starting_after: after } }) =>
    after && !throttled.has(after) && throttled.add(after) ? { status: 429 } : undefined;

  const run = await syncNow(server, 'stripe');

  expect(throttled.size).toBe(2);
  expect(
    (await server.query('{ billingSubscriptions { nodes { status } } }')).billingSubscriptions.nodes,
  ).toEqual(Array(7).fill({ status: 'ENDED' }));
  expect(run.changes.nodes).toContainEqual(
    expect.objectContaining({ action: 'CREATED', objectId: 'stripe:price_old' }),
  );
});

test('a missed cancellation and missed deletions are repaired, and an older webhook does not undo that', async () => {
  const { server } = await serverFor({
    ...account(),
    customers: [{ id: 'cus_1', deleted: true }],
    subscriptions: [subscription('sub_1', { status: 'canceled', ended_at: T0 + 60 })],
  });
  await deliverFrom(
    server,
    'stripe',
    ...purchase(),
    stripeEvent('invoice.created', invoice('in_draft', { status: 'draft' })),
  );

  const run = await syncNow(server, 'stripe');
  await deliverFrom(server, 'stripe', updated(subscription('sub_1'), T0 + 30));

  expect(run.changes.nodes).toMatchObject([
    {
      action: 'UPDATED',
      objectId: 'stripe:sub_1',
      fields: expect.arrayContaining([{ name: 'status', before: 'ACTIVE', after: 'ENDED' }]),
    },
    { action: 'DELETED', objectId: 'stripe:cus_1' },
    { action: 'DELETED', objectId: 'stripe:in_draft' },
  ]);
  expect(
    await server.query(
      '{ billingSubscriptions { nodes { status } } invoices { nodes { id customer { key } } } }',
    ),
  ).toEqual({
    billingSubscriptions: { nodes: [{ status: 'ENDED' }] },
    invoices: { nodes: [{ id: 'stripe:in_1', customer: { key: 'user_1' } }] },
  });
});

test('a run resumes even if the object that its cursor names has since been deleted', async () => {
  const { api, server } = await serverFor({
    customers: [1, 2, 3, 4].map((number) => customer(`cus_${number}`)),
  });
  api.intercept = ({ query }) =>
    query.starting_after ? { status: 500, headers: { 'retry-after': '0' } } : undefined;
  await trySync(server, 'stripe');
  api.intercept = () => undefined;
  api.lists.customers.splice(2, 1);

  expect(await syncNow(server, 'stripe')).toMatchObject({ isResumed: true, counts: { created: 4 } });
});

test("an erased user's details do not come back, and are no difference to repair", async () => {
  const { server } = await serverFor(account());
  await server.deliver(clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW));

  await syncNow(server, 'stripe');

  expect(await everythingStored(server)).not.toMatch(/cus_1@example|of cus_1/i);
  expect((await syncNow(server, 'stripe')).changes.nodes).toEqual([]);
});

test('only events that tie are settled by a fetch, which outlasts an outage and a restart', async () => {
  const { api, server } = await serverFor({ subscriptions: [seats(9)] });
  await deliverFrom(
    server,
    'stripe',
    updated(seats(1)),
    updated(seats(2), T0 + 1),
    updated(seats(2), T0 + 1),
  );
  await followUpsDone(server);
  expect(api.requests).toEqual([]);

  api.intercept = () => ({ status: 503, headers: { 'retry-after': '0' } });
  await postWebhook(server, 'stripe', updated(seats(3), T0 + 1));
  await expect.poll(() => api.requests.length, { timeout: 30_000 }).toBeGreaterThan(0);
  await server.restart({}, () => (api.intercept = () => undefined));
  await followUpsDone(server);

  expect(await quantityOf(server)).toBe('9');
});

test('an event from the very second of a fetch is not lost to it', async () => {
  const { api, server } = await serverFor({ subscriptions: [seats(1)] });
  await syncNow(server, 'stripe');
  const fetchedAt = (await server.deliveries({ type: 'customer.subscription.fetched' }))[0].payload.created;
  api.lists.subscriptions = [seats(2)];

  await deliverFrom(server, 'stripe', updated(seats(2), Math.floor(fetchedAt)));
  await followUpsDone(server);

  expect(await quantityOf(server)).toBe('2');
});

test("a follow-up never deletes, and fetches the rest of a long invoice's lines", async () => {
  const lines = [1, 2, 3, 4, 5].map((number) => line(`il_${number}`));
  const long = invoice('in_1', { lines: { data: lines.slice(0, 2), has_more: true } });
  const { server } = await serverFor({ invoices: [long], 'invoices/in_1/lines': lines });

  await deliverFrom(
    server,
    'stripe',
    stripeEvent('invoice.paid', long),
    updated(seats(1)),
    updated(seats(2)),
  );
  await followUpsDone(server);

  expect(
    await server.query(
      '{ invoice(id: "stripe:in_1") { lines { totalCount } } billingSubscription(id: "stripe:sub_1") { status } }',
    ),
  ).toEqual({
    invoice: { lines: { totalCount: 5 } },
    billingSubscription: { status: 'ACTIVE' },
  });
});

test('a discount that an event gives by id alone is fetched', async () => {
  const discount = {
    id: 'di_1',
    source: { coupon: { id: 'launch', name: 'Launch', percent_off: 20, duration: 'forever' } },
  };
  const { server } = await serverFor({ subscriptions: [subscription('sub_1', { discounts: [discount] })] });

  await deliverFrom(server, 'stripe', updated(subscription('sub_1', { discounts: ['di_1'] })));
  await followUpsDone(server);

  expect(
    await server.query(
      '{ billingSubscription(id: "stripe:sub_1") { providerDetails { discounts { name } } } }',
    ),
  ).toEqual({
    billingSubscription: { providerDetails: { discounts: [{ name: 'Launch' }] } },
  });
});

test("with no API key a long invoice shows its first lines, and not its draft's", async () => {
  const { server } = await serverFor({}, { STRIPE_API_KEY: '' });
  const long = invoice('in_1', { lines: { data: [line('il_1'), line('il_2')], has_more: true } });

  await deliverFrom(
    server,
    'stripe',
    stripeEvent('invoice.created', invoice('in_1', { status: 'draft', lines: list() })),
    stripeEvent('invoice.paid', long, T0 + 60),
  );

  expect(await server.query('{ invoice(id: "stripe:in_1") { lines { totalCount } } }')).toEqual({
    invoice: { lines: { totalCount: 2 } },
  });
});

test('with no API key a tie calls nothing', async () => {
  const { api, server } = await serverFor({ subscriptions: [seats(9)] }, { STRIPE_API_KEY: '' });

  await deliverFrom(server, 'stripe', updated(seats(1)), updated(seats(2)));
  await followUpsDone(server);

  expect(api.requests).toEqual([]);
});
