import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startSharedServer } from '../support/server.js';
import {
  airwallexEvent,
  checkout,
  invoice,
  iso,
  item,
  line,
  price,
  stamp,
  subscription,
  T0,
  T1,
  transaction,
} from './payloads.js';

let server;
const send = (...events) => deliverFrom(server, 'airwallex', ...events);
const read = async (field, id, selection) =>
  (await server.query(`{ it: ${field}(id: "airwallex:${id}") { ${selection} } }`)).it;
const hasSso = async (key) =>
  (await server.query(`{ entitlement(customerKey: "${key}", featureKey: "sso") { hasAccess } }`)).entitlement
    .hasAccess;
const subscribed = (key, items, fields) => [
  airwallexEvent(
    'subscription.active',
    subscription(`sub_${key}`, {
      billing_customer_id: `bcus_${key}`,
      metadata: { customer_key: key },
      ...fields,
    }),
  ),
  airwallexEvent('subscription_items.fetched', { id: `sub_${key}`, items }),
];
const oneOff = (key, fields) =>
  invoice(`inv_${key}`, {
    subscription_id: undefined,
    billing_customer_id: `bcus_${key}`,
    total_amount: 299,
    payment_status: 'PAID',
    paid_at: stamp(T0),
    ...fields,
  });

beforeAll(async () => {
  server = await startSharedServer(WEBHOOK_SECRETS);
  const card = {
    type: 'flat_fee',
    key: 'sso',
    name: 'SSO',
    featureKey: 'sso',
    entitlementTemplate: { type: 'boolean' },
  };
  const plan = {
    key: 'team',
    name: 'Team',
    currency: 'USD',
    billingCadence: 'P1M',
    soldAs: ['prd_team', 'pri_life', 'rtc_tokens'].map((externalId) => ({
      provider: 'airwallex',
      externalId,
    })),
    phases: [{ key: 'default', name: 'Default', rateCards: [card] }],
  };
  await server.mutate(
    'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
    {
      document: { features: [{ key: 'sso', name: 'SSO' }], plans: [plan] },
    },
  );
});
afterAll(() => server.stop());

test('a rate card gives its plan, alone or beside a price, and is no missing price beside one', async () => {
  const rate_card = { product_id: 'prd_tokens', recurring: { period: 1, period_unit: 'MONTH' } };
  const card = { id: 'sit_card', rate_card_version: { rate_card_id: 'rtc_tokens', version: 1, rate_card } };

  await send(...subscribed('alone', [card]), ...subscribed('beside', [item('sit_1'), card]));

  expect([await hasSso('alone'), await hasSso('beside')]).toEqual([true, true]);
  expect(await server.query('{ subscriptionSummary { unpricedCount } }')).toEqual({
    subscriptionSummary: { unpricedCount: 1 },
  });
});

const lot = { size: 10, rounding_mode: 'UP' };
const tiers = [
  { level: 1, upper_bound: 10, unit_amount: 5, flat_amount: 1 },
  { level: 2, unit_amount: 30, lot },
];

test.each([
  ['lots', 25, { unit_amount: 49, lot }, '147.00'],
  ['graduated', 25, { pricing_model: 'GRADUATED', unit_amount: undefined, tiers }, '111.00'],
  ['volume', 25, { pricing_model: 'VOLUME', unit_amount: undefined, tiers }, '90.00'],
  ['bound', 10, { pricing_model: 'VOLUME', unit_amount: undefined, tiers }, '51.00'],
  ['novel', 2, { pricing_model: 'NOVEL' }, null],
])('the price of %s, for %d units', async (key, quantity, fields, amount) => {
  await send(
    ...subscribed(key, [item('sit_1', { quantity, price: price({ id: `pri_${key}`, ...fields }) })]),
  );

  expect(await read('billingSubscription', `sub_${key}`, 'items { price { amount } }')).toEqual({
    items: [{ price: amount && { amount } }],
  });
});

test('a subscription has its next billing date and its discounts, and only backends see metadata', async () => {
  const metadata = { customer_key: 'user_1', note: 'haggles' };
  const discount = {
    id: 'dis_1',
    name: 'Launch',
    percentage_off: 20,
    duration_type: 'CUSTOM',
    duration: { period: 1, period_unit: 'YEAR' },
  };
  const own = { billing_customer_id: 'bcus_user_1', metadata };
  await send(
    ...subscribed('user_1', [item('sit_1')], {
      metadata,
      next_billing_at: stamp(T1 + DAY),
      applied_discounts: [discount],
    }),
    airwallexEvent('billing_customer.fetched', { id: 'bcus_user_1', metadata }),
    airwallexEvent('invoice.finalized', invoice('inv_1', { ...own, subscription_id: 'sub_user_1' })),
    airwallexEvent('billing_transaction.succeeded', transaction('txn_1', own)),
  );
  const query = `{ customer(key: "user_1") { accounts { nodes { metadata } } }
    billingSubscription(id: "airwallex:sub_user_1") { providerDetails { metadata } }
    invoice(id: "airwallex:inv_1") { providerDetails { metadata } } payment(id: "airwallex:txn_1") { providerMetadata } }`;
  const showing = (metadata) => ({
    customer: { accounts: { nodes: [{ metadata }] } },
    billingSubscription: { providerDetails: { metadata } },
    invoice: { providerDetails: { metadata } },
    payment: { providerMetadata: metadata },
  });

  expect(await server.query(query)).toEqual(showing(metadata));
  expect(await server.query(query, {}, await server.token('user_1'))).toEqual(showing(null));
  expect(
    await read(
      'billingSubscription',
      'sub_user_1',
      'nextPaymentAt providerDetails { discounts { percentage duration durationInMonths } }',
    ),
  ).toEqual({
    nextPaymentAt: iso(T1 + DAY),
    providerDetails: { discounts: [{ percentage: '20', duration: 'repeating', durationInMonths: 12 }] },
  });
});

test('a paid one-off invoice gives its plan until all of it is refunded, and its lines keep label and tax', async () => {
  const paid = { invoice_id: 'inv_life', billing_customer_id: 'bcus_life' };
  const refund = (id, amount) =>
    airwallexEvent('billing_transaction.succeeded', transaction(id, { ...paid, type: 'REFUND', amount }));
  await send(
    airwallexEvent('invoice.payment.paid', oneOff('life', { metadata: { customer_key: 'life' } })),
    airwallexEvent('invoice_lines.fetched', {
      id: 'inv_life',
      items: [line('ili_1', { label: 'Team for life', tax_amount: 9.5 })],
    }),
    airwallexEvent('billing_transaction.succeeded', transaction('txn_life', { ...paid, amount: 299 })),
    refund('txn_part', 99),
  );
  expect(await hasSso('life')).toBe(true);
  expect(await read('invoice', 'inv_life', 'plan { key } lines { nodes { name tax { amount } } }')).toEqual({
    plan: { key: 'team' },
    lines: { nodes: [{ name: 'Team for life', tax: { amount: '9.50' } }] },
  });

  await send(refund('txn_rest', 200));
  expect(await hasSso('life')).toBe(false);
});

test('a checkout says what its invoice bought, which counts once it is paid and until it is credited', async () => {
  const fields = {
    mode: 'PAYMENT',
    subscription_id: undefined,
    billing_customer_id: 'bcus_shop',
    invoice_id: 'inv_shop',
    metadata: { customer_key: 'shop' },
  };
  await send(
    airwallexEvent(
      'billing_checkout.completed',
      checkout('bco_shop', { ...fields, line_items: [{ price_id: 'pri_life', quantity: 1 }] }),
    ),
    airwallexEvent('invoice.finalized', oneOff('shop', { payment_status: 'UNPAID', paid_at: undefined })),
  );
  expect(await hasSso('shop')).toBe(false);

  await send(airwallexEvent('invoice.payment.paid', oneOff('shop')));
  expect(await hasSso('shop')).toBe(true);

  await send(
    airwallexEvent('invoice.updated', oneOff('shop', { credit_note_amount_after_payment: 299 }), T0 + 1000),
  );
  expect(await hasSso('shop')).toBe(false);
});

test('a one-off fee for a product that is sold as a plan buys nothing', async () => {
  const fee = price({ id: 'pri_setup', type: 'ONE_OFF', recurring: undefined });
  await send(
    airwallexEvent('invoice.payment.paid', oneOff('fee', { metadata: { customer_key: 'fee' } })),
    airwallexEvent('invoice_lines.fetched', { id: 'inv_fee', items: [line('ili_2', { price: fee })] }),
  );

  expect(await hasSso('fee')).toBe(false);
});

test('grace runs from the event that tells of the debt, and from its due date if only a sync tells', async () => {
  const unpaid = (id) => subscription(id, { status: 'UNPAID', days_until_due: 2 });
  await send(
    airwallexEvent('subscription.unpaid', unpaid('sub_told'), NOW),
    airwallexEvent('subscription.fetched', unpaid('sub_found'), NOW),
  );

  expect(await read('billingSubscription', 'sub_told', 'pastDueAt grantsAccess')).toEqual({
    pastDueAt: iso(NOW),
    grantsAccess: true,
  });
  expect(await read('billingSubscription', 'sub_found', 'pastDueAt grantsAccess')).toEqual({
    pastDueAt: iso(T0 + 2 * DAY),
    grantsAccess: false,
  });
});

test('the clock starts a pending subscription, unless it was called off or is pending after its start', async () => {
  const pending = (at) => ({
    status: 'PENDING',
    starts_at: stamp(at),
    trial_ends_at: stamp(NOW + 5 * DAY),
    current_period_starts_at: undefined,
  });
  await send(
    ...subscribed('soon', [item('sit_1')], pending(NOW + DAY)),
    ...subscribed('stuck', [item('sit_1')], pending(T0)),
    ...subscribed('off', [item('sit_1')], pending(NOW + DAY)),
    ...subscribed('off', [item('sit_1')], {
      ...pending(NOW + DAY),
      status: 'CANCELLED',
      cancel_requested_at: stamp(T0),
    }),
  );
  const access = () => Promise.all(['soon', 'stuck', 'off'].map(hasSso));

  await server.advanceClock(NOW + DAY - 1);
  expect(await access()).toEqual([false, false, false]);
  await server.advanceClock(NOW + DAY);
  expect(await access()).toEqual([true, false, false]);
  expect(
    await server.query('{ billingSubscriptions(status: TRIALING) { nodes { id nextPaymentAt } } }'),
  ).toEqual({
    billingSubscriptions: { nodes: [{ id: 'airwallex:sub_soon', nextPaymentAt: iso(NOW + 5 * DAY) }] },
  });
});
