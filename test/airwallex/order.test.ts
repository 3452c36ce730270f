import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { graphInAnyOrder } from '../support/any-order.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import {
  airwallexEvent,
  checkout,
  creditNote,
  invoice,
  iso,
  item,
  line,
  purchase,
  stamp,
  subscription,
  T0,
  transaction,
} from './payloads.js';

const second = (fields) => subscription('sub_2', { billing_customer_id: 'bcus_2', metadata: {}, ...fields });
const bill = (id, fields) =>
  invoice(id, { billing_customer_id: 'bcus_2', subscription_id: 'sub_2', ...fields });

const third = (status) =>
  subscription('sub_0', { billing_customer_id: 'bcus_0', metadata: { customer_key: 'late' }, status });
const sale = { billing_customer_id: 'bcus_3', subscription_id: undefined };

/** It has ties, two spells past due, a refunded one-time purchase, a deletion, fetched parts, late links of both kinds, and an erased user. */
const events = [
  ...purchase(),
  airwallexEvent('subscription.created', second({ status: 'PENDING' })),
  airwallexEvent('subscription.active', second()),
  airwallexEvent(
    'subscription.modified',
    second({ metadata: { organisation_id: 'org_2' }, updated_at: stamp(T0 + 1000) }),
  ),
  airwallexEvent('subscription_items.fetched', { id: 'sub_2', items: [item('sit_1')] }),
  airwallexEvent('invoice.created', bill('inv_2', { status: 'DRAFT' })),
  airwallexEvent('invoice.finalized', bill('inv_2')),
  airwallexEvent('invoice.payment.paid', bill('inv_2', { payment_status: 'PAID' })),
  airwallexEvent('invoice.created', bill('inv_draft', { status: 'DRAFT' })),
  airwallexEvent('invoice.missing', { id: 'inv_draft' }),
  airwallexEvent('billing_transaction.created', transaction('txn_1', { status: 'CREATED' })),
  airwallexEvent(
    'billing_checkout.created',
    checkout('bco_1', { status: 'ACTIVE', subscription_id: undefined }),
  ),
  airwallexEvent('credit_note.voided', creditNote('cn_1', { status: 'VOIDED' })),
  airwallexEvent('subscription.unpaid', subscription('sub_1', { status: 'UNPAID' }), T0 + 5000),
  airwallexEvent('subscription.cancelled', subscription('sub_1', { status: 'CANCELLED' }), T0 + 5000),
  airwallexEvent('subscription.unpaid', third('UNPAID'), T0 + DAY),
  airwallexEvent('subscription.active', third('ACTIVE'), T0 + 2 * DAY),
  airwallexEvent('subscription.unpaid', third('UNPAID'), T0 + 8 * DAY),
  airwallexEvent('subscription.modified', third('UNPAID'), T0 + 9 * DAY),
  airwallexEvent(
    'billing_checkout.completed',
    checkout('bco_3', {
      ...sale,
      mode: 'PAYMENT',
      invoice_id: 'inv_3',
      metadata: { customer_key: 'buyer' },
      line_items: [{ price_id: 'pri_life', quantity: 1 }],
    }),
  ),
  airwallexEvent('invoice.finalized', invoice('inv_3', sale)),
  airwallexEvent('invoice.payment.paid', invoice('inv_3', { ...sale, payment_status: 'PAID' })),
  airwallexEvent('invoice_lines.fetched', { id: 'inv_3', items: [line('ili_3')] }),
  airwallexEvent('invoice_lines.fetched', { id: 'inv_2', items: [line('ili_2')] }),
  airwallexEvent('billing_transaction.succeeded', transaction('txn_3', { ...sale, invoice_id: 'inv_3' })),
  airwallexEvent(
    'billing_transaction.succeeded',
    transaction('txn_4', { ...sale, invoice_id: 'inv_3', type: 'REFUND' }),
  ),
  airwallexEvent('billing_customer.fetched', {
    id: 'bcus_1',
    name: 'Private Person',
    metadata: { user_id: 'user_1' },
  }),
];

test('any order of the same deliveries, with any repeats, gives the same graph', async () => {
  const history = [
    ...events.map((event) => ['airwallex', event]),
    ['clerk', clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW)],
  ];

  const graph = await graphInAnyOrder(history);

  expect(graph.billingSubscriptions.nodes).toMatchObject([
    {
      id: 'airwallex:sub_2',
      status: 'ACTIVE',
      customer: { key: 'org_2' },
      plan: { id: 'airwallex:prd_team' },
    },
    { id: 'airwallex:sub_1', status: 'ENDED', customer: { key: 'user_1' } },
    { id: 'airwallex:sub_0', status: 'PAST_DUE', pastDueAt: iso(T0 + 8 * DAY), grantsAccess: true },
  ]);
  expect(graph.invoices.nodes.map(({ status }) => status)).toEqual(['PAID', 'PAID', 'PAID']);
  expect(graph.purchases.nodes).toMatchObject([{ status: 'REFUNDED', customer: { key: 'buyer' } }]);
}, 180_000);
