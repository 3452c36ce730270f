import * as build from '../../cli/dev/airwallex-payloads.js';
import { DAY } from '../../platform/time/duration.js';
import { NOW } from '../support/server.js';

// Objects in the shapes that Airwallex sends from 2025-06-16 on.

export const T0 = NOW - 10 * DAY;
export const T1 = T0 + 30 * DAY;

export const stamp = build.airwallexTime;
export const iso = (at) => new Date(at).toISOString();

let events = 0;

export const airwallexEvent = (name, data, at = T0) =>
  build.airwallexEvent(`event-${++events}`, name, data, at);

const BUYER = { billing_customer_id: 'bcus_1' };
const common = (id) => build.airwallexObject(id, T0, BUYER);

export const subscription = (id, fields = {}) =>
  build.airwallexSubscription(id, T0, {
    ...BUYER,
    current_period_starts_at: stamp(T0),
    current_period_ends_at: stamp(T1),
    metadata: { user_id: 'user_1' },
    ...fields,
  });

export const item = (id, fields = {}) => ({
  id,
  quantity: 3,
  price: build.airwallexPrice('pri_team', { id: 'prd_team', name: 'Team' }, { unit_amount: 19.99 }),
  ...fields,
});

export const price = (fields) => ({ ...item('').price, ...fields });

export const lifetimePrice = price({
  id: 'pri_life',
  type: 'ONE_OFF',
  recurring: undefined,
  unit_amount: 299,
});

export const line = (id, fields = {}) => ({
  id,
  quantity: 1,
  amount: 299,
  currency: 'USD',
  price: lifetimePrice,
  ...fields,
});

export const invoice = (id, fields = {}) =>
  build.airwallexInvoice(id, T0, {
    ...BUYER,
    subscription_id: 'sub_1',
    number: `N-${id}`,
    total_amount: 59.97,
    billing_customer: { name: 'Private Person', email: 'private@example.com', address: { city: 'Oslo' } },
    hosted_url: 'https://example.com/secret-link',
    pdf_url: 'https://example.com/secret-link',
    ...fields,
  });

export const transaction = (id, fields = {}) =>
  build.airwallexTransaction(id, T0, { ...BUYER, invoice_id: 'inv_1', amount: 59.97, ...fields });

export const creditNote = (id, fields = {}) => ({
  ...common(id),
  invoice_id: 'inv_1',
  status: 'FINALIZED',
  currency: 'USD',
  total_amount: 10.1,
  ...fields,
});

export const checkout = (id, fields = {}) => ({
  ...common(id),
  subscription_id: 'sub_1',
  status: 'COMPLETED',
  url: 'https://example.com/secret-link',
  ...fields,
});

export const failureReport = {
  from_ingested_at: stamp(T0),
  to_ingested_at: stamp(T0 + 600_000),
  total_failed_event_count: 7,
  error_samples: [
    {
      merchant_event_id: 'call-1',
      error: { code: 'validation_error', source: 'properties', message: 'No tokens' },
    },
  ],
};

/** One purchase by `user_1`, with a partial refund: an event of every family. */
export const purchase = () => [
  airwallexEvent('subscription.active', subscription('sub_1')),
  airwallexEvent('invoice.payment.paid', invoice('inv_1', { payment_status: 'PAID' })),
  airwallexEvent('billing_transaction.succeeded', transaction('txn_1')),
  airwallexEvent('billing_transaction.succeeded', transaction('txn_2', { type: 'REFUND', amount: 10.1 })),
  airwallexEvent('billing_checkout.completed', checkout('bco_1')),
  airwallexEvent('credit_note.finalized', creditNote('cn_1')),
  airwallexEvent('usage_event.aggregation_failed', failureReport),
];
