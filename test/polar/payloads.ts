import { DAY } from '../../platform/time/duration.js';
import { NOW } from '../support/server.js';

export const T0 = NOW - 10 * DAY;

/** A time as Polar writes it, with microseconds. `day(0)` is ten days before the test clock's start. */
export const day = (count, micros = '000') =>
  new Date(T0 + count * DAY).toISOString().replace('Z', `${micros}Z`);

/** The same time as the API gives it. */
export const shown = (count) => new Date(T0 + count * DAY).toISOString();

const entity = (id) => ({ id, created_at: day(0), modified_at: null });

export const polarEvent = (type, data, timestamp = data.modified_at ?? data.created_at) => ({
  type,
  timestamp,
  data,
});

export const customer = (id, fields) => ({
  ...entity(id),
  external_id: null,
  metadata: {},
  name: `Name of ${id}`,
  email: `${id}@example.com`,
  billing_address: {
    line1: `Street of ${id}`,
    line2: null,
    postal_code: '0150',
    city: 'Oslo',
    state: null,
    country: 'NO',
  },
  tax_id: [`VAT-of-${id}`, 'no_vat'],
  deleted_at: null,
  ...fields,
});

export const benefit = (id, fields) => ({
  ...entity(id),
  type: 'custom',
  description: 'Single sign-on',
  metadata: { feature: 'sso' },
  ...fields,
});

export const price = (id, fields) => ({
  ...entity(id),
  amount_type: 'fixed',
  price_currency: 'usd',
  price_amount: 2000,
  is_archived: false,
  ...fields,
});

export const product = (id, fields) => ({
  ...entity(id),
  name: 'Pro',
  description: null,
  is_recurring: true,
  is_archived: false,
  recurring_interval: 'month',
  recurring_interval_count: 1,
  prices: [price('price_pro')],
  benefits: [benefit('ben_sso')],
  ...fields,
});

export const discount = {
  id: 'disc_1',
  name: 'Launch',
  code: 'LAUNCH',
  type: 'percentage',
  basis_points: 1250,
  duration: 'repeating',
  duration_in_months: 3,
};

/** The fields that a subscription also has inside a customer's state. */
export const listedSubscription = (id, fields) => ({
  ...entity(id),
  status: 'active',
  amount: 2000,
  currency: 'usd',
  recurring_interval: 'month',
  current_period_start: day(0),
  current_period_end: day(28),
  trial_end: null,
  cancel_at_period_end: false,
  canceled_at: null,
  started_at: day(0),
  ends_at: null,
  product_id: 'prod_pro',
  discount_id: null,
  metadata: {},
  ...fields,
});

export const subscription = (id, buyer, fields) => ({
  ...listedSubscription(id),
  recurring_interval_count: 1,
  ended_at: null,
  seats: null,
  customer_cancellation_reason: null,
  customer_cancellation_comment: null,
  customer_id: buyer.id,
  customer: buyer,
  product: product('prod_pro'),
  prices: [price('price_pro')],
  discount: null,
  ...fields,
});

export const order = (id, buyer, fields) => ({
  ...entity(id),
  status: 'paid',
  currency: 'usd',
  subtotal_amount: 2000,
  discount_amount: 250,
  net_amount: 1750,
  tax_amount: 175,
  total_amount: 1925,
  applied_balance_amount: -100,
  due_amount: 1825,
  refunded_amount: 0,
  refunded_tax_amount: 0,
  platform_fee_amount: 117,
  billing_reason: 'subscription_create',
  billing_name: buyer.name,
  billing_address: buyer.billing_address,
  invoice_number: `NO-${id}`,
  description: 'Pro',
  seats: null,
  custom_field_data: { purchase_order: `PO of ${buyer.id}` },
  customer_id: buyer.id,
  customer: buyer,
  subscription_id: null,
  discount_id: discount.id,
  discount,
  items: [{ ...entity(`${id}_item`), label: 'Pro', amount: 2000, tax_amount: 175, proration: false }],
  ...fields,
});

export const refund = (id, { id: order_id, customer_id, subscription_id }, fields) => ({
  ...entity(id),
  status: 'succeeded',
  reason: 'customer_request',
  currency: 'usd',
  amount: 500,
  tax_amount: 50,
  order_id,
  customer_id,
  subscription_id,
  ...fields,
});

export const checkout = (id, fields) => ({
  ...entity(id),
  status: 'open',
  client_secret: 'polar_c_hush',
  url: 'https://pay.example.com/polar_c_hush',
  success_url: 'https://pay.example.com/polar_c_hush/confirmation',
  payment_processor_metadata: { intent_client_secret: 'pi_hush' },
  expires_at: day(1),
  currency: 'usd',
  total_amount: 1925,
  product_id: 'prod_pro',
  product_price_id: 'price_pro',
  customer_id: null,
  external_customer_id: null,
  subscription_id: null,
  metadata: {},
  ...fields,
});

export const grant = (id, buyer, fields) => ({
  ...entity(id),
  is_granted: true,
  is_revoked: false,
  granted_at: day(0),
  revoked_at: null,
  subscription_id: null,
  order_id: null,
  customer_id: buyer.id,
  customer: buyer,
  benefit_id: 'ben_sso',
  benefit: benefit('ben_sso'),
  ...fields,
});

export const listedGrant = (id, fields) => ({
  ...entity(id),
  granted_at: day(0),
  benefit_id: 'ben_sso',
  benefit_type: 'custom',
  benefit_metadata: { feature: 'sso' },
  properties: {},
  ...fields,
});

export const seat = (id, fields) => ({
  ...entity(id),
  status: 'pending',
  subscription_id: null,
  order_id: null,
  customer_email: 'holder@example.com',
  invitation_token: 'seat_hush',
  claimed_at: null,
  revoked_at: null,
  ...fields,
});

export const meter = (meter_id, credited_units, consumed_units) => ({
  ...entity(`cm_${meter_id}`),
  meter_id,
  credited_units,
  consumed_units,
  balance: credited_units - consumed_units,
});

export const state = (buyer, { subscriptions = [], grants = [], meters = [] } = {}) => ({
  ...buyer,
  active_subscriptions: subscriptions,
  granted_benefits: grants,
  active_meters: meters,
});

export const stateEvent = (buyer, at, lists) => polarEvent('customer.state_changed', state(buyer, lists), at);

/** One of each sort of object, for a buyer who subscribes, pays and gets some money back. Every id ends in the buyer's. */
export function purchase(buyer = customer('cus_1', { external_id: 'user_1' })) {
  const [subscriptionId, grantId] = [`sub_${buyer.id}`, `grant_${buyer.id}`];
  const bought = { subscription_id: subscriptionId };
  const paid = order(`order_${buyer.id}`, buyer, bought);
  return [
    polarEvent('customer.created', buyer),
    polarEvent('product.created', product('prod_pro')),
    polarEvent(
      'checkout.updated',
      checkout(`checkout_${buyer.id}`, {
        ...bought,
        status: 'succeeded',
        customer_id: buyer.id,
        customer_email: buyer.email,
      }),
    ),
    polarEvent(
      'subscription.created',
      subscription(subscriptionId, buyer, { seats: 3, discount_id: discount.id, discount }),
    ),
    polarEvent('order.paid', paid),
    polarEvent('benefit_grant.created', grant(grantId, buyer, bought)),
    polarEvent('customer_seat.assigned', seat(`seat_${buyer.id}`, bought)),
    polarEvent('refund.created', refund(`refund_${buyer.id}`, paid)),
    stateEvent(buyer, day(1), {
      subscriptions: [listedSubscription(subscriptionId, { discount_id: discount.id })],
      grants: [listedGrant(grantId)],
      meters: [meter('meter_calls', 100, 40)],
    }),
  ];
}
