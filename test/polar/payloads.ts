import * as build from '../../cli/dev/polar-payloads.js';
import { DAY } from '../../platform/time/duration.js';
import { NOW } from '../support/server.js';
import { publishedEvent } from './published.js';

export const T0 = NOW - 10 * DAY;

/** A time as Polar writes it, with microseconds. `day(0)` is ten days before the test clock's start. */
export const day = (count, micros = '000') =>
  new Date(T0 + count * DAY).toISOString().replace('Z', `${micros}Z`);

/** The same time as the API gives it. */
export const shown = (count) => new Date(T0 + count * DAY).toISOString();

const entity = (id) => build.polarObject(id, day(0));

const { nulls, SELLER: ORGANIZATION } = build;
const without = (object, names) =>
  Object.fromEntries(Object.entries(object).filter(([name]) => !names.split(' ').includes(name)));

/** For a payload that is meant to be wrong, or of a shape that Polar no longer sends. */
export const uncheckedEvent = build.polarEvent;

/** Throws unless Polar's SDK declares such an event, with just these fields. */
export const polarEvent = (...parts) => publishedEvent('polar', uncheckedEvent(...parts));

/** Polar's events as this provider would send them. Spaire's have fewer fields. */
export const sentBy = (provider, events) => events.map((event) => publishedEvent(provider, event));

export const customer = (id, fields) =>
  build.polarCustomer(id, day(0), {
    name: `Name of ${id}`,
    billing_address: {
      line1: `Street of ${id}`,
      line2: null,
      postal_code: '0150',
      city: 'Oslo',
      state: null,
      country: 'NO',
    },
    tax_id: [`VAT-of-${id}`, 'no_vat'],
    ...fields,
  });

export const member = (team, external_id, role = 'member') => ({
  ...entity(`member_${external_id}`),
  customer_id: team.id,
  email: `${external_id}@example.com`,
  name: null,
  external_id,
  role,
});

export const benefit = (id, fields) => ({
  ...entity(id),
  ...ORGANIZATION,
  type: 'custom',
  description: 'Single sign-on',
  metadata: { feature: 'sso' },
  properties: { note: null },
  selectable: true,
  deletable: true,
  is_deleted: false,
  visibility: 'public',
  visibility_configurable: true,
  ...fields,
});

export const creditBenefit = (id, meter_id, fields) =>
  benefit(id, {
    type: 'meter_credit',
    metadata: { feature: 'credits' },
    properties: { units: 100, rollover: false, meter_id },
    ...fields,
  });

/** It is a fixed one unless `terms` say otherwise. */
export const price = (id, terms = { amount_type: 'fixed', price_amount: 2000 }) =>
  build.polarPrice(id, day(0), { product_id: 'prod_pro', ...terms });

export const meteredPrice = (id, meter_id, terms = { amount_type: 'metered_unit', unit_amount: '0.05' }) =>
  price(id, {
    meter_id,
    meter: { id: meter_id, name: 'Calls', unit: 'scalar', ...nulls('custom_label custom_multiplier') },
    cap_amount: null,
    ...terms,
  });

/** The fields that a product also has inside an order. */
export const orderedProduct = (id, fields) =>
  build.polarOrderedProduct(id, day(0), { name: 'Pro', ...fields });

export const product = (id, fields) =>
  build.polarProduct(orderedProduct(id), {
    prices: [price('price_pro')],
    benefits: [benefit('ben_sso')],
    ...fields,
  });

export const discountOf = (terms) => ({
  ...entity('disc_1'),
  ...ORGANIZATION,
  ...nulls('starts_at ends_at max_redemptions max_redemptions_per_customer'),
  name: 'Launch',
  code: 'LAUNCH',
  metadata: {},
  redemptions_count: 1,
  ...terms,
});

export const discount = discountOf({
  type: 'percentage',
  basis_points: 1250,
  duration: 'repeating',
  duration_in_months: 3,
});

/** The fields that a subscription also has inside a customer's state. */
export const listedSubscription = (id, fields) =>
  build.polarListedSubscription(id, day(0), {
    amount: 2000,
    current_period_end: day(28),
    product_id: 'prod_pro',
    ...fields,
  });

export const subscription = (id, buyer, fields) =>
  build.polarSubscription(listedSubscription(id), buyer, {
    product: product('prod_pro'),
    prices: [price('price_pro')],
    ...fields,
  });

/** The fields that a subscription also has inside an order. */
export const orderedSubscription = (whole) =>
  without(whole, 'customer product discount prices meters pending_update');

export const orderItem = (id, fields) =>
  build.polarOrderItem(id, day(0), {
    label: 'Pro',
    amount: 2000,
    tax_amount: 175,
    product_price_id: 'price_pro',
    ...fields,
  });

export const order = (id, buyer, fields) =>
  build.polarOrder(id, day(0), buyer, 1925, {
    subtotal_amount: 2000,
    discount_amount: 250,
    net_amount: 1750,
    tax_amount: 175,
    applied_balance_amount: -100,
    due_amount: 1825,
    refundable_amount: 1650,
    refundable_tax_amount: 175,
    platform_fee_amount: 117,
    invoice_number: `NO-${id}`,
    description: 'Pro',
    custom_field_data: { purchase_order: `PO of ${buyer.id}` },
    product_id: 'prod_pro',
    product: orderedProduct('prod_pro'),
    discount_id: discount.id,
    discount,
    items: [orderItem(`${id}_item`)],
    ...fields,
  });

/** An order of a product that is sold once. */
export const oneTimeOrder = (id, buyer, { product_id = 'prod_life', ...fields } = {}) =>
  order(id, buyer, {
    billing_reason: 'purchase',
    product_id,
    product: orderedProduct(product_id, {
      name: 'Lifetime',
      is_recurring: false,
      ...nulls('recurring_interval recurring_interval_count'),
    }),
    items: [orderItem(`${id}_item`, { product_price_id: `price_of_${product_id}` })],
    ...fields,
  });

export const refund = (id, { id: order_id, customer_id, subscription_id }, fields) => ({
  ...entity(id),
  ...ORGANIZATION,
  status: 'succeeded',
  reason: 'customer_request',
  currency: 'usd',
  amount: 500,
  tax_amount: 50,
  order_id,
  customer_id,
  subscription_id,
  metadata: {},
  revoke_benefits: false,
  dispute: null,
  ...fields,
});

/** A dispute as a refund holds it. */
export const dispute = (id, { id: order_id }, status, fields) => ({
  ...entity(id),
  status,
  resolved: ['won', 'lost'].includes(status),
  closed: ['won', 'lost', 'prevented'].includes(status),
  amount: 1650,
  tax_amount: 175,
  currency: 'usd',
  reason: 'fraudulent',
  evidence_due_by: null,
  past_due: false,
  order_id,
  payment_id: `payment_${order_id}`,
  ...fields,
});

export const listedDispute = (id, disputed, ...rest) => ({
  ...dispute(id, disputed, ...rest),
  customer: disputed.customer,
  case_id: null,
});

export const checkout = (id, fields) => ({
  ...entity(id),
  ...ORGANIZATION,
  ...nulls(
    'customer_id external_customer_id subscription_id return_url embed_origin units min_units max_units',
  ),
  ...nulls(
    'tax_behavior allow_trial active_trial_interval active_trial_interval_count trial_end discount_id',
  ),
  ...nulls('customer_name customer_email customer_ip_address customer_billing_name customer_billing_address'),
  ...nulls('customer_tax_id payment_method_type trial_interval trial_interval_count product product_price'),
  ...nulls('prices discount attached_custom_fields'),
  status: 'open',
  payment_processor: 'stripe',
  client_secret: 'polar_c_hush',
  url: 'https://pay.example.com/polar_c_hush',
  success_url: 'https://pay.example.com/polar_c_hush/confirmation',
  payment_processor_metadata: { intent_client_secret: 'pi_hush' },
  expires_at: day(1),
  currency: 'usd',
  amount: 2000,
  discount_amount: 250,
  net_amount: 1750,
  tax_amount: 175,
  total_amount: 1925,
  product_id: 'prod_pro',
  product_price_id: 'price_pro',
  products: [],
  allow_discount_codes: true,
  require_billing_address: false,
  is_discount_applicable: true,
  is_free_product_price: false,
  is_payment_required: true,
  is_payment_setup_required: true,
  is_payment_form_required: true,
  is_business_customer: false,
  billing_address_fields: {
    country: 'required',
    ...Object.fromEntries(
      ['state', 'city', 'postal_code', 'line1', 'line2'].map((name) => [name, 'disabled']),
    ),
  },
  metadata: {},
  customer_metadata: {},
  ...fields,
});

export const grant = (id, buyer, { benefit: granted = benefit('ben_sso'), ...fields } = {}) => ({
  ...entity(id),
  ...nulls('revoked_at subscription_id order_id'),
  is_granted: true,
  is_revoked: false,
  granted_at: day(0),
  customer_id: buyer.id,
  customer: buyer,
  benefit_id: granted.id,
  benefit: granted,
  properties: {},
  ...fields,
});

export const listedGrant = (id, { id: benefit_id, type, metadata } = benefit('ben_sso')) => ({
  ...entity(id),
  granted_at: day(0),
  benefit_id,
  benefit_type: type,
  benefit_metadata: metadata,
  properties: {},
});

export const seat = (id, fields) => ({
  ...entity(id),
  ...nulls('subscription_id order_id claimed_at revoked_at customer_id member_id member email'),
  ...nulls('invitation_token_expires_at seat_metadata'),
  status: 'pending',
  customer_email: 'holder@example.com',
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
      subscriptions: [listedSubscription(subscriptionId, { seats: 3, discount_id: discount.id })],
      grants: [listedGrant(grantId)],
      meters: [meter('meter_calls', 100, 40)],
    }),
  ];
}
