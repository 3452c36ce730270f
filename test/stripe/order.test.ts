import { expect, test } from 'vitest';
import { graphInAnyOrder } from '../support/any-order.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import {
  charge,
  creditNote,
  customer,
  invoice,
  item,
  list,
  price,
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

/** It has ties, deletions, a customer who is linked late, and an erased user. */
const events = [
  ...purchase(),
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
  stripeEvent('invoice.paid', bill('in_2', { payment_intent: 'pi_2', amount_paid: 2000 })),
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
  const graph = await graphInAnyOrder([
    ...events.map((event) => ['stripe', event]),
    ['clerk', clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW)],
  ]);

  expect(graph.billingSubscriptions.nodes).toMatchObject([
    { id: 'stripe:sub_2', status: 'ACTIVE', customer: { key: 'org_2' }, items: [{ quantity: '3' }] },
    { id: 'stripe:sub_1', status: 'ENDED', customer: { key: 'user_1' } },
  ]);
  expect(graph.invoices.nodes.map(({ status }) => status)).toEqual(['PAID', 'PAID']);
}, 180_000);
