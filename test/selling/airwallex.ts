import { z } from 'zod';
import { DAY } from '../../platform/time/duration.js';
import * as sample from '../airwallex/payloads.js';
import { API_KEY } from '../support/providers.js';
import { NOW } from '../support/server.js';
import { GOODS, refusal, startStandIn } from './stand-in.js';

// Airwallex's SDK has no Billing checkouts. These are the fields in use of its API reference for version
// 2026-08-21, and any other field is refused.

const request_id = z.string().max(64);
const optional = z.string().optional();
const metadata = z.record(z.string(), z.string()).optional();
const quantity = z.int32().min(1).optional();

const REQUESTS = {
  customer: z.strictObject({ request_id, name: optional, email: optional, metadata }),
  customers: z.strictObject({
    from_created_at: z.iso.datetime(),
    to_created_at: z.iso.datetime(),
    page_size: optional,
  }),
  checkout: z.strictObject({
    request_id,
    mode: z.enum(['SUBSCRIPTION', 'PAYMENT']),
    billing_customer_id: optional,
    line_items: z.array(z.strictObject({ price_id: z.string(), quantity })),
    discounts: z
      .tuple([z.strictObject({ type: z.literal('COUPON'), coupon: z.strictObject({ id: z.string() }) })])
      .optional(),
    subscription_data: z.strictObject({ metadata, trial_ends_at: z.iso.datetime().optional() }).optional(),
    invoice_data: z.strictObject({ metadata }).optional(),
    metadata,
    success_url: optional,
    back_url: optional,
    legal_entity_id: optional,
    linked_payment_account_id: optional,
  }),
  update: z.strictObject({
    request_id,
    cancel_at_period_end: z.boolean().optional(),
    items: z
      .array(z.strictObject({ id: optional, deleted: z.boolean().optional(), price_id: optional, quantity }))
      .optional(),
    default_proration_mode: z.enum(['NONE', 'PRORATED', 'ALL']).optional(),
    billing_action: z
      .enum([
        'DEFER_CHARGE_AND_KEEP_CYCLE',
        'IMMEDIATE_CHARGE_AND_KEEP_CYCLE',
        'IMMEDIATE_CHARGE_AND_RESET_CYCLE',
      ])
      .optional(),
  }),
  cancel: z.strictObject({ request_id, proration_behavior: z.enum(['ALL', 'PRORATED', 'NONE']) }),
};

export async function airwallexShop() {
  const [events, changes, objects, parts, usedIds] = [[], [], new Map(), new Map(), new Set()];
  let count = 0;
  const emit = (name, data) => events.push(sample.airwallexEvent(name, structuredClone(data), Date.now()));
  const add = (object) => objects.set(object.id, object).get(object.id);
  const customers = () => [...objects.values()].filter(({ id }) => id.startsWith('bcus_'));
  const get = (id, source) => {
    if (!objects.has(id))
      throw refusal(source ? 400 : 404, { code: 'resource_not_found', source, message: 'Not found.' });
    return objects.get(id);
  };
  const inStatus = (id, status) => {
    if (get(id).status !== status)
      throw refusal(400, { code: 'invalid_status_for_operation', message: 'Too late.' });
    return get(id);
  };
  const posted = (schema, handle) => (body, id) => {
    const { request_id: requestId, ...fields } = REQUESTS[schema].parse(body);
    if (usedIds.has(requestId)) throw refusal(400, { code: 'duplicate_request_id', message: 'Used before.' });
    usedIds.add(requestId);
    return handle(fields, id);
  };
  const itemOf = ({ price_id, quantity = 1 }) => ({
    id: `sit_${++count}`,
    quantity,
    price: get(price_id, 'price_id'),
  });
  const addCustomer = (fields) =>
    add({ id: `bcus_${++count}`, created_at: sample.iso(Date.now()), ...fields });

  function changed(id, fields, action) {
    changes.push(id);
    emit(`subscription.${action}`, Object.assign(inStatus(id, 'ACTIVE'), fields));
    return get(id);
  }

  function subscribe(billing_customer_id, line, metadata) {
    const period = {
      starts_at: sample.stamp(NOW),
      current_period_starts_at: sample.stamp(NOW),
      current_period_ends_at: sample.stamp(NOW + 30 * DAY),
    };
    const held = add(sample.subscription(`sub_${++count}`, { ...period, billing_customer_id, metadata }));
    parts.set(held.id, [itemOf(line)]);
    emit('subscription.active', held);
    return held.id;
  }

  const read = (_, id) => get(id);
  const standIn = await startStandIn(
    {
      'POST authentication/login': () => ({ token: 'token' }),
      ...Object.fromEntries(
        ['billing_customers', 'billing_checkouts', 'subscriptions', 'invoices', 'prices'].map((list) => [
          `GET billing/${list}/:`,
          read,
        ]),
      ),
      'GET billing/subscriptions/:/items': (_, id) => ({ items: parts.get(id) }),
      'GET billing/invoices/:/line_items': (_, id) => ({ items: parts.get(id) }),
      'GET billing/billing_customers'(query) {
        const { from_created_at: from, to_created_at: to } = REQUESTS.customers.parse(query);
        return { items: customers().filter(({ created_at }) => created_at >= from && created_at < to) };
      },
      'POST billing/billing_customers/create': posted('customer', addCustomer),
      'POST billing/billing_checkouts/create': posted('checkout', (fields) => {
        get(fields.billing_customer_id, 'billing_customer_id');
        if (fields.discounts) get(fields.discounts[0].coupon.id, 'discounts[0].coupon.id');
        const { recurring, active } = get(fields.line_items[0].price_id, 'price_id');
        if (
          !active ||
          Boolean(recurring) !== (fields.mode === 'SUBSCRIPTION' && 'subscription_data' in fields)
        )
          throw refusal(400, {
            code: 'validation_error',
            source: 'line_items',
            message: 'This price is not for this mode.',
          });
        const id = `bco_${++count}`;
        return add(
          sample.checkout(id, {
            ...fields,
            status: 'ACTIVE',
            subscription_id: undefined,
            url: `https://checkout.test/${id}`,
          }),
        );
      }),
      'POST billing/billing_checkouts/:/cancel': (_, id) =>
        Object.assign(inStatus(id, 'ACTIVE'), { status: 'CANCELLED' }),
      'POST billing/subscriptions/:/update': posted(
        'update',
        ({ items = [], cancel_at_period_end = false }, id) => {
          const kept = parts.get(id).flatMap((held) => {
            const {
              deleted,
              price_id,
              quantity = held.quantity,
            } = items.find((line) => line.id === held.id) ?? {};
            if (price_id) throw new Error("An item's price can't be edited.");
            return deleted ? [] : { ...held, quantity };
          });
          parts.set(id, [...kept, ...items.filter((line) => !line.id).map(itemOf)]);
          return changed(id, { cancel_at_period_end }, 'updated');
        },
      ),
      'POST billing/subscriptions/:/cancel': posted('cancel', (_, id) =>
        changed(id, { status: 'CANCELLED', cancel_requested_at: sample.stamp(NOW) }, 'cancelled'),
      ),
    },
    (route, headers) => {
      const isAdmitted = route.endsWith('login')
        ? headers['x-api-key'] === API_KEY
        : headers.authorization === 'Bearer token';
      if (!isAdmitted) throw refusal(401, { code: 'unauthorized' });
    },
  );

  add({ id: 'coup_1' });
  for (const { number, cents, interval, isUnheard } of Object.values(GOODS)) {
    const product = { id: `prd_${number}`, name: 'Product', active: true };
    const terms = interval
      ? { type: 'RECURRING', recurring: { period: 1, period_unit: interval.toUpperCase() } }
      : { type: 'ONE_OFF', recurring: undefined };
    const fields = {
      id: `pri_${number}`,
      product_id: product.id,
      product,
      active: true,
      unit_amount: cents / 100,
    };
    const price = add(sample.price({ ...fields, ...terms }));
    // Prices have no webhooks. This is what a sync stores.
    if (!isUnheard) emit('price.fetched', price);
  }
  const checkoutAt = (url) => get(url.split('/').at(-1));
  const idOf = (good) => `pri_${GOODS[good].number}`;

  return Object.assign(standIn, {
    name: 'airwallex',
    settings: {
      AIRWALLEX_API_KEY: API_KEY,
      AIRWALLEX_API_URL: standIn.url,
      AIRWALLEX_LEGAL_ENTITY_ID: 'le_1',
    },
    routes: {
      account: 'POST billing/billing_customers/create',
      checkout: 'POST billing/billing_checkouts/create',
      readCheckout: 'GET billing/billing_checkouts/:',
      read: 'GET billing/subscriptions/:',
      change: 'POST billing/subscriptions/:/update',
      end: 'POST billing/subscriptions/:/cancel',
    },
    couponCode: 'coup_1',
    events,
    changes,
    objects,
    idOf,
    accountsOf: (key) => customers().filter((account) => account.metadata?.customer_key === key),
    hasCoupon: (url) => checkoutAt(url).discounts?.[0].coupon.id === 'coup_1',
    trialDaysOf(url) {
      const end = checkoutAt(url).subscription_data.trial_ends_at;
      return end ? Math.round((Date.parse(end) - Date.now()) / DAY) : 0;
    },
    isPayable: (url) => checkoutAt(url).status === 'ACTIVE',
    addAccount(customer_key) {
      const account = addCustomer({ metadata: { customer_key } });
      emit('billing_customer.fetched', account);
      return account.id;
    },

    pay(url) {
      const checkout = inStatus(checkoutAt(url).id, 'ACTIVE');
      const {
        billing_customer_id,
        line_items: [line],
        subscription_data: recurring,
        invoice_data: once,
      } = checkout;
      if (recurring) checkout.subscription_id = subscribe(billing_customer_id, line, recurring.metadata);
      const paid = {
        billing_customer_id,
        payment_status: 'PAID',
        paid_at: sample.stamp(NOW),
        metadata: once?.metadata,
      };
      const invoice = add(
        sample.invoice(`inv_${++count}`, { ...paid, subscription_id: checkout.subscription_id }),
      );
      parts.set(invoice.id, [sample.line(`line_${count}`, itemOf(line))]);
      emit('invoice.payment.paid', invoice);
      emit(
        'billing_checkout.completed',
        Object.assign(checkout, { status: 'COMPLETED', invoice_id: invoice.id }),
      );
      return checkout.success_url;
    },
  });
}
