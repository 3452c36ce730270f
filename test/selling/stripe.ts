import { NOW } from '../support/server.js';
import { startStripe } from '../invoicing/stripe-server.js';
import {
  item,
  list,
  MONTH,
  oneTimePrice,
  price,
  product,
  stripeEvent,
  subscription,
} from '../stripe/payloads.js';
import { GOODS } from './stand-in.js';

const seconds = () => Math.floor(Date.now() / 1000);

const TYPES = {
  'GET customers': ['CustomerListParams', 'Customer'],
  'GET prices/:': ['PriceRetrieveParams', 'Price'],
  'GET products/:': ['ProductRetrieveParams', 'Product'],
  'GET promotion_codes': ['PromotionCodeListParams', 'PromotionCode'],
  'GET checkout/sessions/:': ['Checkout.SessionRetrieveParams', 'Checkout.Session'],
  'GET checkout/sessions/:/line_items': ['Checkout.SessionListLineItemsParams', 'LineItem'],
  'POST checkout/sessions/:/expire': ['Checkout.SessionExpireParams', 'Checkout.Session'],
  'GET subscriptions/:': ['SubscriptionRetrieveParams', 'Subscription'],
  'POST subscriptions/:': ['SubscriptionUpdateParams', 'Subscription'],
  'DELETE subscriptions/:': ['SubscriptionCancelParams', 'Subscription'],
};

/** The payment app's stand-in, with Checkout and subscriptions. Every parameter and reply is held to Stripe's types. */
export async function stripeShop() {
  const [events, changes, asked, cards] = [[], [], new Map(), new Set()];
  const emit = (type, object, later = 0) =>
    events.push(stripeEvent(type, structuredClone(object), seconds() + later));
  let store;

  const stripe = await startStripe(TYPES, (given) => {
    store = given;
    const { create, get, all, failure, customerOf } = store;
    function changed(held, fields, action = 'updated') {
      changes.push(held.id);
      emit(`customer.subscription.${action}`, Object.assign(held, fields));
      return held;
    }
    return {
      'POST customers': (params) =>
        create('cus', 'customer', { invoice_settings: {}, created: seconds(), ...params }),
      'GET customers': ({ created }) =>
        list(...all('customer').filter((one) => one.created >= created.gte && one.created <= created.lte)),
      'GET customers/:/payment_methods': (_, id) => (cards.has(id) ? list({ id: 'pm_saved' }) : list()),
      'GET prices/:': (_, id) => get(id),
      'GET products/:': (_, id) => get(id),
      'GET promotion_codes': ({ code }) =>
        code.toUpperCase() === 'LAUNCH' ? list({ id: 'promo_1' }) : list(),
      'POST checkout/sessions'(params) {
        const { mode, customer, metadata = {}, success_url, line_items: [line] = [] } = params;
        customerOf(customer);
        if (line && !get(line.price).active) throw failure(400, 'The price specified is inactive.');
        if (line && (mode === 'subscription') !== (get(line.price).type === 'recurring'))
          throw failure(400, 'The mode does not suit the price.');
        const fields = {
          mode,
          customer,
          metadata,
          success_url,
          created: seconds(),
          expires_at: seconds() + 86_400,
        };
        const session = create('cs', 'checkout.session', {
          ...fields,
          status: 'open',
          payment_status: 'unpaid',
        });
        asked.set(session.id, params);
        return Object.assign(session, { url: `https://checkout.test/${session.id}` });
      },
      'GET checkout/sessions/:': (_, id) => get(id),
      'GET checkout/sessions/:/line_items': (_, id) =>
        list(
          ...asked.get(id).line_items.map((line) => ({ id: `li_${id}`, ...line, price: get(line.price) })),
        ),
      'POST checkout/sessions/:/expire': (_, id) =>
        Object.assign(get(id, 'open'), { status: 'expired', url: null }),
      'POST billing_portal/sessions': ({ customer }) => ({
        url: `https://portal.test/${customerOf(customer).id}`,
      }),
      'GET subscriptions/:': (_, id) => get(id),
      'POST subscriptions/:'({ items: [line] = [], cancel_at_period_end: isEnding }, id) {
        const held = get(id, 'active');
        if (!line) return changed(held, { cancel_at_period_end: isEnding });
        const others = held.items.data.filter((each) => each.id !== line.id);
        return changed(held, { items: list(...others, itemOf(line.id ?? 'si_added', line)) });
      },
      'DELETE subscriptions/:': (_, id) =>
        changed(get(id, 'active'), { status: 'canceled', ended_at: NOW / 1000 }, 'deleted'),
    };
  });

  function itemOf(id, { price: priceId, quantity = 1 }) {
    const period = { current_period_start: NOW / 1000, current_period_end: NOW / 1000 + MONTH };
    return item(id, { price: store.get(priceId), quantity, ...period });
  }

  function subscribe(customer, line, metadata) {
    const { id } = store.create('sub', 'subscription', {});
    const fields = { customer, metadata, items: list(itemOf(`si_${id}`, line)), start_date: NOW / 1000 };
    emit('customer.subscription.created', Object.assign(store.get(id), subscription(id, fields)));
    return id;
  }

  for (const { number, cents, interval, isUnheard } of Object.values(GOODS)) {
    const [id, fields] = [`price_${number}`, { product: `prod_${number}`, unit_amount: cents }];
    const recurring = { interval, interval_count: 1, usage_type: 'licensed' };
    stripe.objects.set(fields.product, product(fields.product));
    stripe.objects.set(id, interval ? price(id, { ...fields, recurring }) : oneTimePrice(id, fields));
    if (isUnheard) continue;
    emit('product.created', store.get(fields.product));
    emit('price.created', store.get(id));
  }

  return Object.assign(stripe, {
    name: 'stripe',
    settings: { STRIPE_API_KEY: 'sk_test_local', STRIPE_API_URL: stripe.url },
    routes: {
      account: 'POST customers',
      checkout: 'POST checkout/sessions',
      readCheckout: 'GET checkout/sessions/:',
      read: 'GET subscriptions/:',
      change: 'POST subscriptions/:',
      end: 'DELETE subscriptions/:',
    },
    couponCode: 'launch',
    events,
    changes,
    idOf: (good) => `price_${GOODS[good].number}`,
    accountsOf: (key) => stripe.all('customer').filter(({ metadata }) => metadata?.customer_key === key),
    hasCoupon: (url) => asked.get(url.split('/').at(-1)).discounts?.[0].promotion_code === 'promo_1',
    trialDaysOf: (url) => Number(asked.get(url.split('/').at(-1)).subscription_data.trial_period_days ?? 0),
    /** As time or the merchant would have. */
    update: (id, fields) =>
      emit('customer.subscription.updated', Object.assign(store.get(id.slice('stripe:'.length)), fields), 1),
    isPayable: (url) => store.get(url.split('/').at(-1)).status === 'open',

    /** As the merchant's own code or dashboard would have. */
    addAccount(customer_key) {
      const account = store.create('cus', 'customer', {
        invoice_settings: {},
        metadata: { customer_key },
        created: 1,
      });
      emit('customer.created', account);
      return account.id;
    },
    addSubscription: (accountId, good, metadata = {}) =>
      `stripe:${subscribe(accountId, { price: `price_${GOODS[good].number}` }, metadata)}`,

    /** Gives the URL that the buyer is sent back to. */
    pay(url, payment_status = 'paid') {
      const session = store.get(url.split('/').at(-1), 'open');
      const { mode, customer, line_items: [line] = [], subscription_data: data } = asked.get(session.id);
      cards.add(customer);
      Object.assign(session, { status: 'complete', url: null, payment_status });
      if (mode === 'setup') session.payment_status = 'no_payment_required';
      if (mode === 'payment') session.payment_intent = `pi_of_${session.id}`;
      if (mode === 'subscription') session.subscription = subscribe(customer, line, data.metadata);
      emit('checkout.session.completed', session);
      return session.success_url;
    },
    failPayment: (url) => emit('checkout.session.async_payment_failed', store.get(url.split('/').at(-1))),
  });
}
