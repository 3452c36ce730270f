import type { JsonObject } from '../../platform/json.js';
import { DAY, SECOND } from '../../platform/time/duration.js';
import { formatInstant, type Instant } from '../../platform/time/instant.js';

/** A company on the Scale plan, a buyer whom no customer key names, and one event that can't be read. */
export function stripeHistory(now: Instant): JsonObject[] {
  const ago = (days: number): number => Math.floor((now - days * DAY) / SECOND);
  const product = { object: 'product', id: 'prod_scale', name: 'Scale', active: true, created: ago(60) };
  const price = {
    object: 'price',
    id: 'price_scale_monthly',
    product: product.id,
    active: true,
    currency: 'usd',
    unit_amount: 19_900,
    recurring: { interval: 'month', interval_count: 1, usage_type: 'licensed' },
  };
  const customer = {
    object: 'customer',
    id: 'cus_meridian',
    name: 'Meridian Freight',
    email: 'accounts@meridian.example',
    metadata: { customer_key: 'meridian' },
    created: ago(21),
  };
  const unlinked = {
    object: 'customer',
    id: 'cus_quarry',
    name: 'Quarry Lane Books',
    email: 'shop@quarrylane.example',
    metadata: {},
    created: ago(2),
  };
  const item = { id: 'si_meridian', price, current_period_start: ago(21), current_period_end: ago(-9) };
  const subscription = {
    object: 'subscription',
    id: 'sub_meridian',
    customer: customer.id,
    status: 'active',
    items: { object: 'list', data: [{ ...item, quantity: 1 }] },
    created: ago(21),
  };
  const line = { id: 'il_meridian', description: 'Scale', amount: price.unit_amount, quantity: 1 };
  const invoice = {
    object: 'invoice',
    id: 'in_meridian',
    number: 'MF-0001',
    customer: customer.id,
    parent: { subscription_details: { subscription: subscription.id } },
    status: 'paid',
    currency: 'usd',
    subtotal: line.amount,
    total: line.amount,
    lines: { object: 'list', data: [line] },
    status_transitions: { finalized_at: ago(21), paid_at: ago(21) },
    created: ago(21),
  };
  const withoutStatus = { object: 'subscription', id: 'sub_quarry', customer: unlinked.id, created: ago(2) };

  return [
    stripeEvent('product.created', product),
    stripeEvent('customer.created', customer),
    stripeEvent('customer.subscription.created', subscription),
    stripeEvent('invoice.paid', invoice),
    stripeEvent('customer.created', unlinked),
    stripeEvent('customer.subscription.created', withoutStatus),
  ];
}

function stripeEvent(type: string, object: JsonObject & { id: string; created: number }): JsonObject {
  return { object: 'event', id: `evt_${object.id}`, type, created: object.created, data: { object } };
}

/** A company that pays for the Team plan in euros. */
export function polarHistory(now: Instant): JsonObject[] {
  const ago = (days: number): string => formatInstant(now - days * DAY);
  const dates = { created_at: ago(16), modified_at: null };
  const price = {
    ...dates,
    id: 'price_team',
    amount_type: 'fixed',
    price_currency: 'eur',
    price_amount: 4500,
  };
  const monthly = { recurring_interval: 'month', recurring_interval_count: 1, prices: [price] };
  const subscription = {
    ...dates,
    ...monthly,
    id: 'sub_tulip',
    status: 'active',
    amount: price.price_amount,
    currency: price.price_currency,
    started_at: ago(16),
    current_period_start: ago(16),
    current_period_end: ago(-14),
    product: { ...dates, ...monthly, id: 'prod_team', name: 'Team', is_recurring: true, is_archived: false },
    customer: {
      ...dates,
      id: 'cus_tulip',
      external_id: 'tulip',
      name: 'Tulip Legal',
      email: 'office@tulip.example',
    },
  };
  return [{ type: 'subscription.active', timestamp: dates.created_at, data: subscription }];
}
