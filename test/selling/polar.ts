import { DAY } from '../../platform/time/duration.js';
import * as sample from '../polar/payloads.js';
import { isPublishedQuery, published, publishedEvent, publishedRequest } from '../polar/published.js';
import { API_KEY } from '../support/providers.js';
import { NOW } from '../support/server.js';
import { GOODS, refusal, startStandIn } from './stand-in.js';

const iso = (at) => new Date(at).toISOString();
const invalid = (field, msg = 'No.') =>
  refusal(422, { error: 'PolarRequestValidationError', detail: [{ loc: ['body', field], msg }] });

function productOf({ number, cents, interval = null, hasSeats }) {
  const tiers = [{ min_seats: 1, max_seats: null, price_per_seat: cents }];
  const terms = hasSeats
    ? { amount_type: 'seat_based', seat_tiers: { tiers, minimum_seats: 1, maximum_seats: null } }
    : { amount_type: 'fixed', price_amount: cents };
  return sample.product(`prod_${number}`, {
    is_recurring: interval !== null,
    recurring_interval: interval,
    recurring_interval_count: interval && 1,
    benefits: [],
    prices: [sample.price(`price_${number}`, { ...terms, product_id: `prod_${number}` })],
  });
}

/** Polar or Spaire. Every request and reply passes that provider's SDK. It lets a customer subscribe twice. */
export async function polarShop(name) {
  const [events, changes, objects] = [[], [], new Map()];
  let [count, latest] = [0, 0];
  const now = () => iso((latest = Math.max(Date.now(), latest + 1)));
  const emit = (type, data) =>
    events.push(publishedEvent(name, sample.uncheckedEvent(type, structuredClone(data))));
  const add = (object) => objects.set(object.id, object).get(object.id);
  const all = (prefix) => [...objects.values()].filter(({ id }) => id.startsWith(prefix));
  const get = (id) => {
    if (!objects.has(id)) throw refusal(404, { error: 'ResourceNotFound', detail: 'Not found' });
    return objects.get(id);
  };
  const shown = (type) => (_, id) => published(name, type, get(id));
  const page = (type, items) => ({
    items: items.map((each) => published(name, type, each)),
    pagination: { total_count: items.length, max_page: 1 },
  });
  const listed = (list, type, find) => (query) => {
    if (!isPublishedQuery(name, list, query)) throw new Error('The query is not as published.');
    return page(type, find(query));
  };
  const hasSeats = (product) => product.prices[0].amount_type === 'seat_based';
  const selling = (product, seats) => ({
    product_id: product.id,
    product,
    prices: product.prices,
    recurring_interval: product.recurring_interval,
    amount:
      product.prices[0].price_amount ?? product.prices[0].seat_tiers.tiers[0].price_per_seat * (seats ?? 1),
    seats: hasSeats(product) ? (seats ?? 1) : null,
  });

  function changed(id, fields, action = 'updated') {
    if (get(id).status !== 'active')
      throw refusal(403, { error: 'AlreadyCanceledSubscription', detail: 'Canceled.' });
    changes.push(id);
    emit(`subscription.${action}`, Object.assign(get(id), fields, { modified_at: now() }));
    return published(name, 'Subscription', get(id));
  }

  function addAccount(external_id, fields) {
    const account = add(sample.customer(`cus_${++count}`, { external_id, ...fields }));
    emit('customer.created', account);
    return account.id;
  }

  const withKey = (key) => all('cus_').find(({ external_id }) => external_id === key);
  const withEmail = (address) =>
    all('cus_').find(({ email }) => email?.toLowerCase() === address.toLowerCase());

  function subscribe(buyer, product, seats, metadata) {
    const period = {
      started_at: iso(NOW),
      current_period_start: iso(NOW),
      current_period_end: iso(NOW + 30 * DAY),
    };
    const held = add(
      sample.subscription(`sub_${++count}`, buyer, { ...period, ...selling(product, seats), metadata }),
    );
    emit('subscription.created', held);
    return held.id;
  }

  const standIn = await startStandIn(
    {
      'GET products/:': shown('Product'),
      'GET customers/:': shown('Customer'),
      'GET customers/external/:': (_, key) => published(name, 'Customer', get(withKey(key)?.id)),
      'POST customers/'(body) {
        const {
          external_id,
          email = null,
          owner,
          ...fields
        } = publishedRequest(name, 'CustomerCreate', body);
        if ((email ?? owner.email).endsWith('.invalid')) throw invalid('email');
        if (email && withEmail(email)) throw invalid('email', 'One with this address already exists.');
        if (withKey(external_id)) throw invalid('external_id', 'One with this id already exists.');
        return published(name, 'Customer', get(addAccount(external_id, { ...fields, email })));
      },
      'GET checkouts/:': shown('Checkout'),
      'GET subscriptions/:': shown('Subscription'),
      'GET customers/:/members': (_, id) => page('Member', [sample.member(get(id), 'owner', 'owner')]),
      'GET orders/': listed('orders', 'Order', (query) =>
        all('order_').filter((one) => one.checkout_id === query.checkout_id),
      ),
      'GET discounts/': listed('discounts', 'Discount', () => [{ ...sample.discount, products: [] }]),
      'POST checkouts/'(body) {
        const { products, seats, return_url, ...fields } = publishedRequest(name, 'CheckoutCreate', body);
        if (get(products[0]).is_archived) throw invalid('products');
        if (seats != null && !hasSeats(get(products[0]))) throw invalid('seats');
        if (fields.customer_id && !objects.has(fields.customer_id)) throw invalid('customer_id');
        if (fields.customer_email?.endsWith('.invalid')) throw invalid('customer_email');
        const id = `co_${++count}`;
        const own = {
          product_id: products[0],
          seats,
          return_url,
          url: `https://checkout.test/${id}`,
          created_at: now(),
        };
        return published(name, 'Checkout', add(sample.checkout(id, { ...fields, ...own })));
      },
      'POST customer-sessions/'(body) {
        const { customer_id, member_id, return_url } = publishedRequest(
          name,
          'CustomerSessionCustomerIDCreate',
          body,
        );
        if (!objects.has(customer_id)) throw invalid('customer_id');
        if (get(customer_id).type === 'team' && !member_id) throw invalid('member_id');
        const times = { created_at: now(), modified_at: null, expires_at: now() };
        const session = {
          id: 'session',
          token: 'token',
          return_url,
          customer_id,
          customer: get(customer_id),
        };
        const customer_portal_url = `https://portal.test/${customer_id}`;
        return published(name, 'CustomerSession', { ...times, ...session, customer_portal_url });
      },
      'PATCH subscriptions/:'(body, id) {
        const {
          product_id = null,
          seats = null,
          proration_behavior,
          ...flags
        } = publishedRequest(name, 'SubscriptionUpdate', body);
        const held = get(id);
        if (seats !== null && !hasSeats(held.product)) throw invalid('seats');
        if (product_id && hasSeats(held.product) && !hasSeats(get(product_id))) throw invalid('product_id');
        const gainsSeats = product_id && !hasSeats(held.product) && hasSeats(get(product_id));
        if (gainsSeats && proration_behavior === 'next_period') throw invalid('proration_behavior');
        if (!proration_behavior) return changed(id, flags);
        if (proration_behavior !== 'next_period')
          return changed(id, selling(get(product_id ?? held.product_id), seats ?? held.seats));
        const times = {
          id: 'update',
          created_at: now(),
          modified_at: null,
          applies_at: held.current_period_end,
        };
        return changed(id, { pending_update: { ...times, product_id, seats, units: null } });
      },
      'DELETE subscriptions/:': (_, id) => changed(id, { status: 'canceled', ended_at: iso(NOW) }, 'revoked'),
    },
    (_, { authorization }) => {
      if (authorization !== `Bearer ${API_KEY}`) throw refusal(401, { error: 'invalid_token' });
    },
  );
  for (const good of Object.values(GOODS)) {
    const product = add(productOf(good));
    if (!good.isUnheard) emit('product.created', product);
  }
  const checkoutAt = (url) => get(url.split('/').at(-1));
  const idOf = (good) => `prod_${GOODS[good].number}`;

  return Object.assign(standIn, {
    name,
    settings: { [`${name.toUpperCase()}_API_KEY`]: API_KEY, [`${name.toUpperCase()}_API_URL`]: standIn.url },
    routes: {
      account: 'POST customers/',
      checkout: 'POST checkouts/',
      readCheckout: 'GET checkouts/:',
      read: 'GET subscriptions/:',
      change: 'PATCH subscriptions/:',
      end: 'DELETE subscriptions/:',
    },
    couponCode: 'launch',
    events,
    changes,
    objects,
    idOf,
    addAccount,
    accountsOf: (key) => all('cus_').filter(({ external_id }) => external_id === key),
    hasCoupon: (url) => checkoutAt(url).discount_id === sample.discount.id,
    /** Null where the product's own trial would apply. */
    trialDaysOf(url) {
      const { allow_trial, trial_interval, trial_interval_count } = checkoutAt(url);
      return allow_trial === false ? 0 : trial_interval === 'day' ? trial_interval_count : null;
    },
    isPayable: (url) => checkoutAt(url).status === 'open',
    addSubscription: (accountId, good, metadata = {}) =>
      `${name}:${subscribe(get(accountId), get(idOf(good)), null, metadata)}`,

    /** The page takes an address only if the checkout has no customer, and then joins whoever has it. */
    pay(url, typedEmail) {
      const checkout = checkoutAt(url);
      const { external_customer_id: key, customer_name, product_id, seats = null, metadata } = checkout;
      const email = typedEmail ?? checkout.customer_email ?? 'typed@example.com';
      const known = checkout.customer_id ?? (withKey(key) ?? withEmail(email))?.id;
      const buyer = get(known ?? addAccount(key, { name: customer_name, email }));
      if (name === 'polar' && seats !== null) buyer.type = 'team';
      const fields = { checkout_id: checkout.id, product_id, seats, metadata, created_at: iso(NOW) };
      const upgraded =
        checkout.subscription_id && changed(checkout.subscription_id, selling(get(product_id), seats));
      const order = get(product_id).is_recurring
        ? sample.order(`order_${++count}`, buyer, {
            ...fields,
            subscription_id: upgraded?.id ?? subscribe(buyer, get(product_id), seats, metadata),
          })
        : sample.oneTimeOrder(`order_${++count}`, buyer, fields);
      emit('order.paid', add(order));
      emit(
        'checkout.updated',
        Object.assign(checkout, { status: 'succeeded', customer_id: buyer.id, modified_at: now() }),
      );
      return checkout.success_url;
    },
  });
}
