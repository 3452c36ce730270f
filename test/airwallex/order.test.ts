import { expect, test } from 'vitest';
import { graphInAnyOrder } from '../support/any-order.js';
import { clerkEvent } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import {
  airwallexEvent,
  checkout,
  creditNote,
  invoice,
  item,
  purchase,
  stamp,
  subscription,
  T0,
  transaction,
} from './payloads.js';

const second = (fields) => subscription('sub_2', { billing_customer_id: 'bcus_2', metadata: {}, ...fields });
const bill = (id, fields) =>
  invoice(id, { billing_customer_id: 'bcus_2', subscription_id: 'sub_2', ...fields });

/** It has ties, a deletion, fetched parts, late links of both kinds, and an erased user. */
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
  ]);
  expect(graph.invoices.nodes.map(({ status }) => status)).toEqual(['PAID', 'PAID']);
}, 180_000);
