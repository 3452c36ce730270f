import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { clerkEvent } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer, startSharedServer } from '../support/server.js';
import {
  charge,
  checkout,
  creditNote,
  customer,
  invoice,
  iso,
  item,
  line,
  list,
  MONTH,
  price,
  purchase,
  refund,
  stripeEvent,
  subscription,
  T0,
  uncheckedEvent,
} from './payloads.js';

let server;
beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
afterAll(() => server.stop());

const deliver = (...events) => deliverFrom(server, 'stripe', ...events);
const read = async (root, id, fields) =>
  (await server.query(`{ it: ${root}(id: "stripe:${id}") { ${fields} } }`)).it;
const updated = (object, at, previous) => stripeEvent('customer.subscription.updated', object, at, previous);
const usd = (amount) => ({ amount, currency: 'USD' });
const MONEY = '{ amount currency }';

test('a purchase arrives whole, and belongs to the user that its customer names', async () => {
  await deliver(...purchase());

  const owner = { customer: { key: 'user_1' } };
  expect(
    await read('billingSubscription', 'sub_1', 'status grantsAccess customer { key name } plan { id name }'),
  ).toEqual({
    status: 'ACTIVE',
    grantsAccess: true,
    customer: { key: 'user_1', name: 'Name of cus_1' },
    plan: { id: 'stripe:prod_pro', name: 'Pro' },
  });
  expect(
    await read(
      'invoice',
      'in_1',
      `status total ${MONEY} refunded ${MONEY} customer { key } lines { nodes { name total ${MONEY} } }`,
    ),
  ).toEqual({
    ...owner,
    status: 'PAID',
    total: usd('20.00'),
    refunded: usd('5.00'),
    lines: { nodes: [{ name: '1 × Pro', total: usd('20.00') }] },
  });
  expect(await read('payment', 'pi_1', 'status invoice { id } customer { key }')).toEqual({
    ...owner,
    status: 'SUCCEEDED',
    invoice: { id: 'stripe:in_1' },
  });
  expect(await read('refund', 're_1', 'status customer { key }')).toEqual({ ...owner, status: 'SUCCEEDED' });
  expect(await read('creditNote', 'cn_1', `status total ${MONEY} customer { key }`)).toEqual({
    ...owner,
    status: 'ISSUED',
    total: usd('5.00'),
  });
  expect(await read('checkout', 'cs_1', 'status customer { key }')).toEqual({
    ...owner,
    status: 'COMPLETED',
  });
  expect(await everythingStored(server)).not.toContain('secret-link');
});

test.each([
  ['incomplete', 'INCOMPLETE', false],
  ['incomplete_expired', 'ENDED', false],
  ['trialing', 'TRIALING', true],
  ['past_due', 'PAST_DUE', false],
  ['unpaid', 'ENDED', false],
  ['paused', 'PAUSED', false],
  ['canceled', 'ENDED', false],
  ['hibernating', 'UNKNOWN', false],
])('a subscription that is %s is %s', async (providerStatus, status, grantsAccess) => {
  const make = status === 'UNKNOWN' ? uncheckedEvent : stripeEvent;
  await deliver(
    make('customer.subscription.updated', subscription(`sub_${providerStatus}`, { status: providerStatus })),
  );

  expect(
    await read('billingSubscription', `sub_${providerStatus}`, 'status providerStatus grantsAccess'),
  ).toEqual({
    status,
    providerStatus,
    grantsAccess,
  });
});

test.each([
  [
    'only on its items',
    { items: list(item('si_yearly', { current_period_end: T0 + 12 * MONTH }), item('si_monthly')) },
  ],
  [
    'on itself, with plans for prices',
    {
      current_period_start: T0,
      current_period_end: T0 + MONTH,
      items: list({
        id: 'si_old',
        quantity: 1,
        plan: { id: 'gold', product: 'prod_pro', amount: 900, currency: 'usd', interval: 'month' },
      }),
    },
  ],
])('a subscription with its period %s is canceled at the end of it', async (name, fields) => {
  const make = fields.current_period_end ? uncheckedEvent : stripeEvent;
  await deliver(
    make(
      'customer.subscription.updated',
      subscription(`sub_${name}`, { ...fields, cancel_at_period_end: true }),
    ),
  );

  expect(
    await read('billingSubscription', `sub_${name}`, 'status currentPeriod { from to } endsAt plan { id }'),
  ).toEqual({
    status: 'ACTIVE',
    currentPeriod: { from: iso(T0), to: iso(T0 + MONTH) },
    endsAt: iso(T0 + MONTH),
    plan: { id: 'stripe:prod_pro' },
  });
});

test.each([
  ['jpy', 300, '300'],
  ['kwd', 12_340, '12.340'],
  ['isk', 50_000, '500'],
  ['ugx', 50_000, '500'],
  ['mga', 500, '500.00'],
  ['huf', 1045, '10.45'],
  ['eur', -1, '-0.01'],
])('%s %d in minor units is %s', async (currency, total, amount) => {
  await deliver(
    stripeEvent(
      'invoice.paid',
      invoice(`in_${currency}`, { currency, total, lines: list(line('il', { amount: total })) }),
    ),
  );

  const expected = { total: { amount, currency: currency.toUpperCase() } };
  expect(
    await read('invoice', `in_${currency}`, `total ${MONEY} lines { nodes { total ${MONEY} } }`),
  ).toEqual({
    ...expected,
    lines: { nodes: [expected] },
  });
});

test('an item costs its exact unit price for each pack that it starts', async () => {
  const packs = price('price_packs', {
    unit_amount: null,
    unit_amount_decimal: '0.125',
    transform_quantity: { divide_by: 10, round: 'up' },
  });
  await deliver(
    updated(subscription('sub_packs', { items: list(item('si_packs', { price: packs, quantity: 21 })) })),
  );

  expect(await read('billingSubscription', 'sub_packs', `items { quantity price ${MONEY} }`)).toEqual({
    items: [{ quantity: '21', price: usd('0.00375') }],
  });
});

test('an invoice from before 2025-03-31 names its subscription and payment itself', async () => {
  const older = {
    parent: undefined,
    subscription: 'sub_1',
    total_taxes: undefined,
    tax: 400,
    charge: 'ch_old',
    amount_paid: 2000,
  };
  await deliver(
    stripeEvent('charge.refund.updated', refund('re_old', { charge: 'ch_old', payment_intent: null })),
    uncheckedEvent('invoice.paid', invoice('in_old', older)),
  );

  expect(await read('invoice', 'in_old', `tax ${MONEY} refunded ${MONEY} subscription { id }`)).toEqual({
    tax: usd('4.00'),
    refunded: usd('5.00'),
    subscription: { id: 'stripe:sub_1' },
  });
});

test("a payment shows its intent's last attempt, and a hold is not yet a payment", async () => {
  await deliver(
    stripeEvent(
      'charge.succeeded',
      charge('ch_b', { payment_intent: 'pi_retried', created: T0 + 60 }),
      T0 + 60,
    ),
    stripeEvent(
      'charge.updated',
      charge('ch_a', { payment_intent: 'pi_retried', status: 'failed' }),
      T0 + 90,
    ),
    stripeEvent('charge.succeeded', charge('ch_held', { payment_intent: 'pi_held', captured: false })),
  );

  expect(await read('payment', 'pi_retried', 'status')).toEqual({ status: 'SUCCEEDED' });
  expect(await read('payment', 'pi_held', 'status')).toEqual({ status: 'PENDING' });
});

test('a checkout whose delayed payment fails is processing and then failed', async () => {
  const waiting = checkout('cs_slow', { payment_status: 'unpaid' });
  await deliver(stripeEvent('checkout.session.completed', waiting));
  expect(await read('checkout', 'cs_slow', 'status')).toEqual({ status: 'PROCESSING' });

  await deliver(stripeEvent('checkout.session.async_payment_failed', waiting, T0 + 60));

  expect(await read('checkout', 'cs_slow', 'status')).toEqual({ status: 'FAILED' });
});

test('a credit note that Tollgraph itself made at Stripe gets no twin', async () => {
  await deliver(
    stripeEvent(
      'credit_note.created',
      creditNote('cn_ours', { metadata: { tollgraph_credit_note_id: '01' } }),
    ),
  );

  expect(await read('creditNote', 'cn_ours', 'id')).toBeNull();
});

test('a deleted draft stays deleted, and a deleted customer keeps their records', async () => {
  const draft = invoice('in_draft', { status: 'draft' });
  await deliver(
    stripeEvent('invoice.deleted', draft),
    stripeEvent('invoice.updated', draft, T0 + 1),
    stripeEvent('customer.created', customer('cus_gone', { metadata: { customerKey: 'team_gone' } })),
    stripeEvent('invoice.paid', invoice('in_kept', { customer: 'cus_gone', parent: null })),
    uncheckedEvent('customer.deleted', { id: 'cus_gone', deleted: true }, T0 + 1),
  );

  expect(await read('invoice', 'in_draft', 'id')).toBeNull();
  expect(await read('invoice', 'in_kept', 'customer { key }')).toEqual({ customer: { key: 'team_gone' } });
});

describe('events that are out of order or share a second', () => {
  const seats = (id, quantity) => subscription(id, { items: list(item('si_1', { quantity })) });
  const histories = {
    'updated one second after created': (id) => [
      stripeEvent('customer.subscription.created', subscription(id, { status: 'incomplete' })),
      updated(seats(id, 4), T0 + 1),
    ],
    'created and updated': (id) => [
      stripeEvent('customer.subscription.created', seats(id, 1)),
      updated(seats(id, 4)),
    ],
    'a recovery from past due': (id) => [
      updated({ ...seats(id, 4), status: 'past_due' }, T0, { status: 'trialing' }),
      updated(seats(id, 4), T0, { status: 'past_due' }),
    ],
    'a chain of changes to the items': (id) =>
      [2, 3, 4].map((quantity) => updated(seats(id, quantity), T0, { items: seats(id, quantity - 1).items })),
  };

  test.each(Object.keys(histories))('%s: the last wins in either order', async (name) => {
    for (const [id, arrange] of [
      [`${name} 1`, (events) => events],
      [`${name} 2`, (events) => events.toReversed()],
    ]) {
      await deliver(...arrange(histories[name](id)));

      expect(await read('billingSubscription', id, 'status items { quantity }')).toEqual({
        status: 'ACTIVE',
        items: [{ quantity: '4' }],
      });
    }
  });
});

test.each([
  ['before', (deletion, history) => [deletion, history]],
  ['after', (deletion, history) => [history, deletion]],
])(
  'a user who is deleted %s their purchase arrives is erased from it, and the invoice stays',
  async (_when, arrange) => {
    const own = await startServer(WEBHOOK_SECRETS);
    const steps = arrange(
      () => own.deliver(clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW)),
      () => deliverFrom(own, 'stripe', ...purchase().toReversed()),
    );

    for (const step of steps) await step();

    expect(await everythingStored(own)).not.toMatch(/cus_1@example|of cus_1|cus_1 Street/i);
    expect(await own.deliveries({ status: 'FAILED' })).toEqual([]);
    expect(await own.query('{ invoice(id: "stripe:in_1") { total { amount } customer { key } } }')).toEqual({
      invoice: { total: { amount: '20.00' }, customer: { key: 'user_1' } },
    });
  },
);
