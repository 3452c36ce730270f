import { expect, test } from 'vitest';
import { card, FEATURES, plan } from '../entitlements/support.js';
import { graphInAnyOrder } from '../support/any-order.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import {
  charge,
  checkout,
  creditNote,
  customer,
  dispute,
  invoice,
  invoicePayment,
  iso,
  item,
  list,
  oneTimePrice,
  price,
  pricedLine,
  product,
  purchase,
  refund,
  stripeEvent,
  subscription,
  T0,
} from './payloads.js';

const second = (fields) => subscription('sub_2', { customer: 'cus_2', ...fields });
const bill = (id, fields) =>
  invoice(id, { customer: 'cus_2', parent: { subscription_details: { subscription: 'sub_2' } }, ...fields });
const seats = (quantity) => ({ items: list(item('si_2', { quantity })) });

const third = (status, at, lookup_key) =>
  stripeEvent(
    'customer.subscription.updated',
    subscription('sub_3', {
      customer: 'cus_3',
      metadata: { user_id: 'user_3' },
      status,
      items: list(item('si_3', { price: price('price_3', { lookup_key }) })),
      created: T0 - 1,
    }),
    at,
  );
const DAY = 86_400;
const sale = (name, fields) =>
  checkout(`cs_${name}`, {
    mode: 'payment',
    customer: null,
    subscription: null,
    payment_intent: `pi_${name}`,
    metadata: { user_id: `user_${name}` },
    ...fields,
  });
const payment = (name) =>
  stripeEvent('charge.succeeded', charge(`ch_${name}`, { customer: null, payment_intent: `pi_${name}` }));
const disputed = (type, status, at) =>
  stripeEvent(`charge.dispute.${type}`, dispute('dp_5', { payment_intent: 'pi_5', status }), at);

/** Two spells of being past due, a lookup key that moves, and two one-time purchases, of which one is charged back. */
const troubles = [
  third('past_due', T0, 'pro'),
  third('active', T0 + DAY, 'pro'),
  stripeEvent('price.updated', price('price_3'), T0 + 2 * DAY, { lookup_key: 'pro' }),
  third('past_due', T0 + 8 * DAY, null),
  third('past_due', T0 + 9 * DAY, null),
  stripeEvent('checkout.session.completed', sale('4', { invoice: 'in_4' })),
  stripeEvent(
    'invoice.paid',
    invoice('in_4', { customer: null, parent: null, lines: list(pricedLine('il_4', 'price_life')) }),
  ),
  payment('4'),
  stripeEvent(
    'checkout.session.completed',
    sale('5', { line_items: list({ price: oneTimePrice('price_life'), quantity: 1 }) }),
  ),
  payment('5'),
  disputed('created', 'needs_response', T0 + DAY),
  disputed('closed', 'lost', T0 + DAY),
];

const soldAs = ['pro', 'price_life'].map((externalId) => ({ provider: 'stripe', externalId }));
const catalog = { ...FEATURES, plans: [plan('pro', [card('sso', { type: 'boolean' })], { soldAs })] };

/** It has ties, deletions, a customer who is linked late, and an erased user. */
const events = [
  ...purchase(),
  ...troubles,
  stripeEvent('customer.created', customer('cus_2')),
  stripeEvent('customer.updated', customer('cus_2', { metadata: { organization_id: 'org_2' } }), T0, {
    metadata: { organization_id: null },
  }),
  stripeEvent('customer.subscription.created', second({ status: 'incomplete', ...seats(1) })),
  stripeEvent('customer.subscription.updated', second(seats(1)), T0, { status: 'incomplete' }),
  stripeEvent('customer.subscription.updated', second({ ...seats(2), trial_end: T0 }), T0, {
    ...seats(1),
    trial_end: null,
  }),
  stripeEvent('customer.subscription.trial_will_end', second({ ...seats(2), trial_end: T0 })),
  stripeEvent('customer.subscription.updated', second(seats(3)), T0, { ...seats(2), trial_end: T0 }),
  stripeEvent('invoice.created', bill('in_2', { status: 'draft' })),
  stripeEvent('invoice.payment_failed', bill('in_2', { status: 'open', attempt_count: 1 })),
  stripeEvent('invoice.paid', bill('in_2', { amount_paid: 2000 })),
  stripeEvent(
    'invoice_payment.paid',
    invoicePayment({ invoice: 'in_2', payment: { type: 'payment_intent', payment_intent: 'pi_2' } }),
  ),
  stripeEvent(
    'charge.failed',
    charge('ch_2', { customer: 'cus_2', payment_intent: 'pi_2', status: 'failed' }),
  ),
  stripeEvent('charge.succeeded', charge('ch_3', { customer: 'cus_2', payment_intent: 'pi_2' })),
  stripeEvent('invoice.created', bill('in_draft', { status: 'draft' })),
  stripeEvent('invoice.deleted', bill('in_draft', { status: 'draft' })),
  stripeEvent('refund.failed', refund('re_1', { status: 'failed' })),
  stripeEvent('credit_note.voided', creditNote('cn_1', { status: 'void' })),
  stripeEvent(
    'customer.subscription.deleted',
    subscription('sub_1', { status: 'canceled', ended_at: T0 + 9 }),
    T0 + 9,
  ),
  stripeEvent('customer.deleted', customer('cus_1', { metadata: { user_id: 'user_1' } }), T0 + 9),
  stripeEvent('price.deleted', price('price_pro')),
  stripeEvent('product.deleted', product('prod_pro')),
];

test('any order of the same deliveries, with any repeats, gives the same graph', async () => {
  const graph = await graphInAnyOrder(
    [
      ...events.map((event) => ['stripe', event]),
      ['clerk', clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW)],
    ],
    catalog,
  );

  expect(graph.billingSubscriptions.nodes).toMatchObject([
    { id: 'stripe:sub_2', status: 'ACTIVE', customer: { key: 'org_2' }, items: [{ quantity: '3' }] },
    { id: 'stripe:sub_1', status: 'ENDED', customer: { key: 'user_1' } },
    { id: 'stripe:sub_3', status: 'PAST_DUE', pastDueAt: iso(T0 + 8 * DAY), grantsAccess: true },
  ]);
  expect(graph.invoices.nodes.map(({ status }) => status)).toEqual(['PAID', 'PAID', 'PAID']);
  const entitled = graph.customers.nodes.filter(({ entitlements }) =>
    entitlements.some(({ hasAccess }) => hasAccess),
  );
  expect(entitled.map(({ key }) => key).sort()).toEqual(['user_3', 'user_4']);
}, 180_000);
