import * as build from '../../cli/dev/stripe-payloads.js';
import { DAY } from '../../platform/time/duration.js';
import { NOW } from '../support/server.js';
import { asStripeEvent } from './schema.js';

// The fields that matter of each object. An event fills in the rest from Stripe's types. Times are in seconds.

export const T0 = (NOW - 10 * DAY) / 1000;
export const MONTH = 30 * 86_400;

export const iso = (seconds) => new Date(seconds * 1000).toISOString();
export const list = build.stripeList;

let events = 0;

/** For a payload that Stripe's present types refuse: one of an older API version, or a faulty one. */
export function uncheckedEvent(type, object, created = T0, previous_attributes = undefined) {
  return {
    ...build.stripeEvent(`evt_${++events}`, type, object, created),
    data: { object, previous_attributes },
  };
}

export const stripeEvent = (...parts) => asStripeEvent(uncheckedEvent(...parts));

export const thinEvent = (type, id, created = T0) =>
  asStripeEvent({
    id: `evt_${++events}`,
    object: 'v2.core.event',
    type: `v1.${type}`,
    created: iso(created),
    related_object: { id },
  });

export const customer = (id, fields = {}) =>
  build.stripeCustomer(id, T0, {
    name: `Name of ${id}`,
    email: `${id}@example.com`,
    address: { line1: `1 ${id} Street`, city: 'Oslo', country: 'no' },
    ...fields,
  });

export const product = (id, fields = {}) => build.stripeProduct(id, { name: 'Pro', ...fields });

export const price = (id, fields = {}) =>
  build.stripePrice(id, { product: 'prod_pro', unit_amount: 2000, ...fields });

export const item = (id, fields = {}) =>
  build.stripeItem(id, price(fields.price?.id ?? 'price_pro'), {
    current_period_start: T0,
    current_period_end: T0 + MONTH,
    ...fields,
  });

export const subscription = (id, fields = {}) =>
  build.stripeSubscription(id, T0, { customer: 'cus_1', items: list(item(`si_${id}`)), ...fields });

export const line = (id, fields = {}) => ({
  id,
  description: '1 × Pro',
  amount: 2000,
  quantity: 1,
  period: { start: T0, end: T0 + MONTH },
  ...fields,
});

export const invoice = (id, fields = {}) =>
  build.stripeInvoice(id, T0, 2000, {
    number: `N-${id}`,
    customer: 'cus_1',
    customer_email: 'cus_1@example.com',
    customer_name: 'Name of cus_1',
    parent: build.stripeParent('sub_1'),
    lines: list(line(`il_${id}`)),
    hosted_invoice_url: 'https://example.com/secret-link',
    ...fields,
  });

export const charge = (id, fields = {}) =>
  build.stripeCharge(id, T0, fields.amount ?? 2000, {
    customer: 'cus_1',
    payment_intent: 'pi_1',
    billing_details: { email: 'cus_1@example.com' },
    receipt_url: 'https://example.com/secret-link',
    ...fields,
  });

export const invoicePayment = (fields = {}) =>
  build.stripeInvoicePayment('inpay_1', T0, 'pi_1', { invoice: 'in_1', amount_paid: 2000, ...fields });

export const refund = (id, fields = {}) => ({
  id,
  object: 'refund',
  charge: 'ch_1',
  payment_intent: 'pi_1',
  status: 'succeeded',
  amount: 500,
  currency: 'usd',
  created: T0,
  ...fields,
});

export const creditNote = (id, fields = {}) => ({
  id,
  object: 'credit_note',
  number: `N-${id}`,
  customer: 'cus_1',
  invoice: 'in_1',
  status: 'issued',
  currency: 'usd',
  total: 500,
  pdf: 'https://example.com/secret-link',
  created: T0,
  ...fields,
});

export const checkout = (id, fields = {}) =>
  build.stripeCheckout(id, T0, {
    customer: 'cus_1',
    customer_details: { email: 'cus_1@example.com' },
    subscription: 'sub_1',
    amount_total: 2000,
    client_secret: 'cs_secret-link',
    ...fields,
  });

export const dispute = (id, fields = {}) => ({
  id,
  object: 'dispute',
  charge: 'ch_1',
  payment_intent: 'pi_1',
  status: 'needs_response',
  reason: 'fraudulent',
  amount: 2000,
  currency: 'usd',
  evidence: { customer_email_address: 'secret-link@example.com' },
  created: T0,
  ...fields,
});

export const oneTimePrice = (id, fields = {}) => price(id, { type: 'one_time', recurring: null, ...fields });

/** An invoice's line for a price. */
export const pricedLine = (id, priceId, fields = {}) =>
  line(id, { pricing: { price_details: { price: priceId, product: 'prod_pro' } }, ...fields });

/** One purchase by `user_1`, with a partial refund: an event of every family. */
export const purchase = () => [
  stripeEvent('product.created', product('prod_pro')),
  stripeEvent('price.created', price('price_pro')),
  stripeEvent('customer.created', customer('cus_1', { metadata: { user_id: 'user_1' } })),
  stripeEvent('customer.subscription.created', subscription('sub_1')),
  stripeEvent('invoice.paid', invoice('in_1')),
  stripeEvent('charge.succeeded', charge('ch_1')),
  stripeEvent('invoice_payment.paid', invoicePayment()),
  stripeEvent('checkout.session.completed', checkout('cs_1')),
  stripeEvent('refund.created', refund('re_1')),
  stripeEvent('credit_note.created', creditNote('cn_1')),
];
