import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import * as airwallex from '../airwallex/payloads.js';
import { applyCatalog } from '../catalog/support.js';
import { rebuildNow } from '../mirror/support.js';
import * as polar from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { graphInAnyOrder } from '../support/any-order.js';
import { wholeGraph } from '../support/graph.js';
import { deliverFrom, postWebhook, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { entitlementOf, FEATURES, iso, plan, tokensCard } from './support.js';

const at = (days) => NOW + days * DAY;
const seconds = (days) => at(days) / 1000;
const sold = (...pairs) => pairs.map(([provider, externalId]) => ({ provider, externalId }));

const catalog = {
  ...FEATURES,
  plans: [
    plan('free', [tokensCard(100)], { default: true, soldAs: [] }),
    plan('pro', [{ ...tokensCard(1000), perSeat: true }], { soldAs: sold(['stripe', 'price_pro']) }),
  ],
  packs: [
    {
      key: 'more',
      name: 'More',
      featureKey: 'tokens',
      amount: 500,
      soldAs: sold(
        ['stripe', 'price_pack'],
        ['polar', 'prod_pack'],
        ['spaire', 'prod_pack'],
        ['airwallex', 'pri_life'],
      ),
    },
  ],
};

/** Each uses 30 on days 1, 4, 7 and 10, and it is day 12. */
const CUSTOMERS = [
  'leaver',
  'grower',
  'at_stripe',
  'disputer',
  'at_polar',
  'at_spaire',
  'at_airwallex',
  'refunded',
];
async function useTokens(server) {
  await server.advanceClock(at(12));
  const events = CUSTOMERS.flatMap((subject) =>
    [1, 4, 7, 10].map((day) => ({ type: 'tokens', subject, time: at(day), data: { value: 30 } })),
  );
  await sendUsage(server, ...events);
}

function subscribed(key, day, quantity, fields) {
  const period = { current_period_start: seconds(3), current_period_end: seconds(34) };
  const data = stripe.subscription(`sub_${key}`, {
    customer: `cus_${key}`,
    metadata: { customer_key: key },
    start_date: seconds(3),
    items: stripe.list(stripe.item(`si_${key}`, { quantity, ...period })),
    ...fields,
  });
  return stripe.stripeEvent('customer.subscription.updated', data, seconds(day));
}

function boughtAtStripe(key) {
  const common = { customer: null, payment_intent: `pi_${key}`, created: seconds(2) };
  const line_items = stripe.list({ price: stripe.oneTimePrice('price_pack'), quantity: 2 });
  const session = {
    ...common,
    mode: 'payment',
    subscription: null,
    metadata: { customer_key: key },
    line_items,
  };
  return [
    stripe.stripeEvent('checkout.session.completed', stripe.checkout(`cs_${key}`, session), seconds(2)),
    stripe.stripeEvent('charge.succeeded', stripe.charge(`ch_${key}`, common), seconds(2)),
  ];
}

const disputed = (type, status, day) =>
  stripe.stripeEvent(
    `charge.dispute.${type}`,
    stripe.dispute('dp_1', { payment_intent: 'pi_disputer', status }),
    seconds(day),
  );

const atStripe = [
  subscribed('leaver', 3, 1),
  subscribed('leaver', 6, 1, { status: 'canceled', ended_at: seconds(8) }),
  subscribed('grower', 3, 2),
  subscribed('grower', 5, 4),
  ...boughtAtStripe('at_stripe'),
  ...boughtAtStripe('refunded'),
  stripe.stripeEvent(
    'refund.created',
    stripe.refund('re_1', { payment_intent: 'pi_refunded', amount: 2000, created: seconds(11) }),
    seconds(11),
  ),
  ...boughtAtStripe('disputer'),
  disputed('created', 'needs_response', 5),
  disputed('closed', 'lost', 9),
  disputed('updated', 'lost', 11),
];

function orderOf(key) {
  const buyer = polar.customer('cus_1', { external_id: key });
  const order = polar.oneTimeOrder('order_1', buyer, {
    product_id: 'prod_pack',
    seats: 2,
    created_at: iso(at(2)),
  });
  const refund = polar.refund('refund_1', order, { amount: 1650, tax_amount: 175, created_at: iso(at(9)) });
  return [
    polar.polarEvent('order.paid', order),
    polar.polarEvent('refund.created', refund),
    polar.polarEvent('order.refunded', { ...order, status: 'refunded', modified_at: iso(at(11)) }),
  ];
}

const sale = { billing_customer_id: 'bcus_3', subscription_id: undefined };
const atAirwallex = [
  airwallex.airwallexEvent(
    'billing_checkout.completed',
    airwallex.checkout('bco_3', {
      ...sale,
      mode: 'PAYMENT',
      invoice_id: 'inv_3',
      metadata: { customer_key: 'at_airwallex' },
      line_items: [{ price_id: 'pri_life', quantity: 3 }],
    }),
  ),
  airwallex.airwallexEvent(
    'invoice.payment.paid',
    airwallex.invoice('inv_3', { ...sale, payment_status: 'PAID' }),
  ),
  airwallex.airwallexEvent('invoice_lines.fetched', {
    id: 'inv_3',
    items: [airwallex.line('ili_3', { quantity: 3 })],
  }),
];

const from = (provider, events) => events.map((event) => [provider, event]);
const history = [
  ...from('stripe', atStripe),
  ...from('polar', orderOf('at_polar')),
  ...from('spaire', polar.sentBy('spaire', orderOf('at_spaire').slice(0, 1))),
  ...from('airwallex', atAirwallex),
];

test('the default plan, seats and packs give the same balances in any order, with any repeats', async () => {
  const graph = await graphInAnyOrder(history, catalog, useTokens);

  const summaryOf = ({ key, entitlements: [{ balance, overage, grants }] }) => [
    key,
    [balance, overage, ...grants.nodes.map(({ amount, voidedAt }) => voidedAt ?? amount)],
  ];
  expect(Object.fromEntries(graph.customers.nodes.map(summaryOf))).toEqual({
    leaver: ['40', '0'],
    grower: ['3910', '0'],
    at_stripe: ['980', '0', '1000'],
    refunded: ['0', '0', iso(at(11))],
    disputer: ['0', '0', iso(at(11))],
    at_polar: ['0', '20', iso(at(9))],
    at_spaire: ['980', '0', '1000'],
    at_airwallex: ['1480', '0', '1500'],
  });
}, 180_000);

test('a rebuild grants nothing again, and a refund at Airwallex or Spaire takes back what is left', async () => {
  const server = await startServer(WEBHOOK_SECRETS);
  await applyCatalog(server, catalog);
  await useTokens(server);
  for (const [provider, payload] of history) await postWebhook(server, provider, payload);
  await server.settle();
  const grantEvents = async () =>
    (await server.runtime.events.read({ audience: 'members' }, 1000)).filter(({ type }) =>
      type.startsWith('grant.'),
    );
  const everything = async () => [await wholeGraph(server), await grantEvents()];
  const before = await everything();
  expect(before[1]).not.toEqual([]);

  await rebuildNow(server);

  expect(await everything()).toEqual(before);
  const refund = airwallex.transaction('txn_3', {
    ...sale,
    type: 'REFUND',
    invoice_id: 'inv_3',
    created_at: airwallex.stamp(at(11)),
  });
  await deliverFrom(server, 'airwallex', airwallex.airwallexEvent('billing_transaction.succeeded', refund));
  await deliverFrom(server, 'spaire', ...polar.sentBy('spaire', orderOf('at_spaire').slice(2)));
  for (const key of ['at_airwallex', 'at_spaire'])
    expect(await entitlementOf(server, 'tokens', key).read('balance overage')).toEqual({
      balance: '0',
      overage: '0',
    });
});
