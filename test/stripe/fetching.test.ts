import Stripe from 'stripe';
import { expect, test } from 'vitest';
import { wholeGraph } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { followUpsDone, syncNow } from '../support/sync.js';
import { fakeStripe } from './api.js';
import {
  charge,
  checkout,
  customer,
  dispute,
  invoice,
  iso,
  list,
  oneTimePrice,
  stripeEvent,
  subscription,
  T0,
  thinEvent,
} from './payloads.js';

async function serverFor(lists, key) {
  const api = await fakeStripe(lists, key);
  const server = await startServer({ ...WEBHOOK_SECRETS, ...api.settings });
  async function deliver(...events) {
    await deliverFrom(server, 'stripe', ...events);
    await followUpsDone(server);
  }
  return { api, server, deliver };
}

test('a thin event fails with the reason while there is no API key, and is fetched when it is replayed', async () => {
  const api = await fakeStripe({ subscriptions: [subscription('sub_1')] });
  const server = await startServer(WEBHOOK_SECRETS);
  await deliverFrom(
    server,
    'stripe',
    thinEvent('customer.subscription.created', 'sub_1'),
    thinEvent('payout.paid', 'po_1'),
  );
  const [other, failed] = await server.deliveries();
  expect([other.status, failed.status, failed.error]).toEqual([
    'IGNORED',
    'FAILED',
    expect.stringContaining('STRIPE_API_KEY'),
  ]);

  await server.restart(api.settings);
  await server.mutate('mutation ($id: ID!) { webhookDeliveryReplay(id: $id) { userErrors { code } } }', {
    id: failed.id,
  });
  await followUpsDone(server);

  expect(await server.query('{ billingSubscription(id: "stripe:sub_1") { status } }')).toEqual({
    billingSubscription: { status: 'ACTIVE' },
  });
  expect(api.requests[0].headers['stripe-version']).toBe(Stripe.API_VERSION);
});

test('thin events give what their snapshots would, also where only the type tells', async () => {
  const history = [
    ['customer.created', 'customers', customer('cus_1', { metadata: { user_id: 'user_1' } })],
    ['customer.subscription.trial_will_end', 'subscriptions', subscription('sub_1', { trial_end: T0 })],
    ['invoice.paid', 'invoices', invoice('in_1')],
    ['charge.succeeded', 'charges', charge('ch_1')],
    ['charge.dispute.created', 'disputes', dispute('dp_1')],
    [
      'checkout.session.async_payment_failed',
      'checkout/sessions',
      checkout('cs_1', { payment_status: 'unpaid' }),
    ],
  ];
  const draft = invoice('in_draft', { status: 'draft' });
  const { server, deliver } = await serverFor(
    Object.fromEntries(history.map(([, path, object]) => [path, [object]])),
  );
  const snapshots = await startServer(WEBHOOK_SECRETS);
  await deliverFrom(snapshots, 'stripe', ...history.map(([type, , object]) => stripeEvent(type, object)));

  await deliver(
    stripeEvent('invoice.created', draft),
    thinEvent('invoice.deleted', draft.id),
    ...history.map(([type, , { id }]) => thinEvent(type, id)),
  );

  expect(await wholeGraph(server)).toEqual(await wholeGraph(snapshots));
});

test('beside a live key, a test-mode event is ignored and no test clock is asked for', async () => {
  const { api, server, deliver } = await serverFor({}, 'rk_live_local');
  const event = (id, livemode) => ({ ...stripeEvent('customer.created', customer(id)), livemode });
  await syncNow(server, 'stripe');

  await deliver(event('cus_test', false), event('cus_live', true));

  expect((await server.deliveries()).map(({ status }) => status)).toEqual(['APPLIED', 'IGNORED']);
  expect(api.requests.filter(({ path }) => path.includes('test_clocks'))).toEqual([]);
});

test("a checkout's lines and a customer's tax id are fetched, and later events keep them", async () => {
  const session = checkout('cs_1', { mode: 'payment', subscription: null, payment_intent: 'pi_1' });
  const taxId = { id: 'txi_1', customer: 'cus_1', type: 'eu_vat', value: 'FR1' };
  const buyer = customer('cus_1', { metadata: { user_id: 'user_1' } });
  const { server, deliver } = await serverFor({
    customers: [{ ...buyer, tax_ids: list(taxId) }],
    'checkout/sessions': [session],
    'checkout/sessions/cs_1/line_items': [{ id: 'li_1', price: oneTimePrice('price_life'), quantity: 2 }],
  });
  await deliver(
    stripeEvent('checkout.session.completed', session),
    stripeEvent('customer.tax_id.created', taxId),
  );

  const later = Math.ceil(Date.now() / 1000) + 5;
  await deliverFrom(server, 'stripe', stripeEvent('customer.updated', buyer, later));

  expect(
    await server.query('{ purchases { nodes { status items { quantity } customer { taxId { value } } } } }'),
  ).toEqual({
    purchases: {
      nodes: [{ status: 'PAID', items: [{ quantity: '2' }], customer: { taxId: { value: 'FR1' } } }],
    },
  });
});

test('a sync finds what is on a test clock and disputes, and dates a past-due subscription by its invoice', async () => {
  const { server } = await serverFor({
    'test_helpers/test_clocks': [{ id: 'clock_1' }],
    subscriptions: [
      subscription('sub_1', { status: 'past_due', latest_invoice: 'in_1', test_clock: 'clock_1' }),
    ],
    invoices: [invoice('in_1', { status: 'open', due_date: T0 + 86_400 })],
    charges: [charge('ch_1')],
    disputes: [dispute('dp_1', { status: 'lost' })],
  });

  await syncNow(server, 'stripe');

  expect(
    await server.query(
      '{ billingSubscriptions { nodes { pastDueAt grantsAccess } } payments { nodes { dispute { status } } } }',
    ),
  ).toEqual({
    billingSubscriptions: { nodes: [{ pastDueAt: iso(T0 + 86_400), grantsAccess: false }] },
    payments: { nodes: [{ dispute: { status: 'LOST' } }] },
  });
  expect((await syncNow(server, 'stripe')).changes.nodes).toEqual([]);
});
