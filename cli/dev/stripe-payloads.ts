import type { JsonObject } from '../../platform/json.js';

// The fields that matter of Stripe's objects. Each takes any fields to replace. Times are in seconds.

export type StripeObject = JsonObject & { id: string };

export function stripeEvent(id: string, type: string, object: JsonObject, created: number): JsonObject {
  return { id, object: 'event', type, created, data: { object } };
}

export function stripeList(...data: JsonObject[]): JsonObject {
  return { object: 'list', data, has_more: false };
}

export function stripeCustomer(id: string, created: number, fields: JsonObject): StripeObject {
  return { id, object: 'customer', metadata: {}, created, ...fields };
}

export function stripeProduct(id: string, fields: JsonObject): StripeObject {
  return { id, object: 'product', active: true, ...fields };
}

/** A monthly one, in dollars. */
export function stripePrice(id: string, fields: JsonObject): StripeObject {
  return {
    id,
    object: 'price',
    active: true,
    currency: 'usd',
    type: 'recurring',
    billing_scheme: 'per_unit',
    recurring: { interval: 'month', interval_count: 1, usage_type: 'licensed' },
    ...fields,
  };
}

export function stripeItem(id: string, price: JsonObject, fields: JsonObject): StripeObject {
  return { id, quantity: 1, price, plan: { id: price.id, currency: price.currency }, ...fields };
}

export function stripeSubscription(id: string, created: number, fields: JsonObject): StripeObject {
  return {
    id,
    object: 'subscription',
    status: 'active',
    currency: 'usd',
    cancel_at_period_end: false,
    discounts: [],
    metadata: {},
    start_date: created,
    created,
    ...fields,
  };
}

/** A paid one, with no tax. */
export function stripeInvoice(id: string, created: number, total: number, fields: JsonObject): StripeObject {
  return {
    id,
    object: 'invoice',
    status: 'paid',
    currency: 'usd',
    subtotal: total,
    total,
    amount_due: total,
    total_taxes: [],
    metadata: {},
    created,
    ...fields,
  };
}

/** What makes an invoice a subscription's. */
export function stripeParent(subscription: string): JsonObject {
  return { type: 'subscription_details', subscription_details: { subscription } };
}

export function stripeCharge(id: string, created: number, amount: number, fields: JsonObject): StripeObject {
  return {
    id,
    object: 'charge',
    status: 'succeeded',
    captured: true,
    amount,
    amount_captured: amount,
    currency: 'usd',
    payment_method_details: { type: 'card', card: { brand: 'visa', last4: '4242' } },
    created,
    ...fields,
  };
}

export function stripeInvoicePayment(
  id: string,
  created: number,
  paymentIntent: string,
  fields: JsonObject,
): StripeObject {
  const payment = { type: 'payment_intent', payment_intent: paymentIntent };
  return { id, payment, status: 'paid', currency: 'usd', created, ...fields };
}

/** A paid one, for a subscription. */
export function stripeCheckout(id: string, created: number, fields: JsonObject): StripeObject {
  return {
    id,
    object: 'checkout.session',
    mode: 'subscription',
    status: 'complete',
    payment_status: 'paid',
    currency: 'usd',
    created,
    ...fields,
  };
}
