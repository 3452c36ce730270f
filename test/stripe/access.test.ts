import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { events } from '../../platform/runtime/events/tables.js';
import { card, entitlementOf, plan, startWithCatalog } from '../entitlements/support.js';
import { clerkEvent } from '../support/clerk.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import {
  charge,
  checkout,
  customer,
  dispute,
  invoice,
  invoicePayment,
  item,
  list,
  oneTimePrice,
  price,
  pricedLine,
  refund,
  stripeEvent,
  subscription,
  T0,
  uncheckedEvent,
} from './payloads.js';

const soldAs = ['price_sold', 'key_a', 'key_b', 'key_c', 'price_life'].map((externalId) => ({
  provider: 'stripe',
  externalId,
}));

let server;
beforeAll(async () => {
  server = await startWithCatalog(
    { plans: [plan('pro', [card('sso', { type: 'boolean' })], { soldAs })] },
    {
      ...WEBHOOK_SECRETS,
      STRIPE_PAUSED_COLLECTION_ENDS_ACCESS: 'true',
      STRIPE_LINK_CLIENT_REFERENCE: 'true',
    },
  );
});
afterAll(() => server.stop());

const deliver = (...events) => deliverFrom(server, 'stripe', ...events);
const read = async (root, id, fields, from = server) =>
  (await from.query(`{ it: ${root}(id: "stripe:${id}") { ${fields} } }`)).it;
const hasAccess = async (key) => (await entitlementOf(server, 'sso', key).read('hasAccess')).hasAccess;

/** A subscription whose id, account and customer key are all `name`. */
const subscribed = (name, sold, fields = {}, at = T0) =>
  stripeEvent(
    'customer.subscription.updated',
    subscription(name, {
      customer: `cus_${name}`,
      metadata: { customer_key: name },
      items: list(item(`si_${name}`, { price: sold })),
      ...fields,
    }),
    at,
  );

describe('lookup keys', () => {
  test('a subscriber keeps the plan when its key moves to a new price', async () => {
    await deliver(subscribed('kept', price('price_a', { lookup_key: 'key_a' })));
    await deliver(subscribed('kept', price('price_a'), {}, T0 + 60));

    expect(await hasAccess('kept')).toBe(true);
    expect(await read('billingSubscription', 'kept', 'plan { key }')).toEqual({ plan: { key: 'pro' } });
  });

  test.each([
    ['loses', price('price_b'), { lookup_key: 'key_b' }],
    ['gains', price('price_c', { lookup_key: 'key_c' }), { lookup_key: null }],
  ])(
    'the event by which a price %s a key reaches those who already subscribe to it',
    async (name, sold, previous) => {
      await deliver(subscribed(name, price(sold.id)));
      expect(await hasAccess(name)).toBe(false);

      await deliver(stripeEvent('price.updated', sold, T0 + 60, previous));

      expect(await hasAccess(name)).toBe(true);
    },
  );
});

test("a subscription's plan is the catalog's, even beside a dearer item", async () => {
  const items = list(
    item('si_extra', { price: price('price_extra', { unit_amount: 9000 }) }),
    item('si_sold', { price: price('price_sold') }),
  );
  await deliver(subscribed('mixed', undefined, { items }));

  expect(await read('billingSubscription', 'mixed', 'plan { key }')).toEqual({ plan: { key: 'pro' } });
});

test("a price is unknown in a currency that is not the subscription's", async () => {
  await deliver(subscribed('yen', price('price_sold'), { currency: 'jpy' }));

  expect(await read('billingSubscription', 'yen', 'items { price { amount } }')).toEqual({
    items: [{ price: null }],
  });
});

describe('the two settings', () => {
  const paused = subscribed('paused', price('price_sold'), { pause_collection: { behavior: 'void' } });
  const STANDING = 'status isCollectionPaused grantsAccess';
  const referred = (name, fields = {}) => [
    stripeEvent(
      'checkout.session.completed',
      checkout(`cs_${name}`, {
        customer: `cus_${name}`,
        subscription: name,
        client_reference_id: `user_${name}`,
      }),
    ),
    subscribed(name, price('price_sold'), { metadata: {}, ...fields }),
  ];
  const ownerOf = async (name, from) =>
    (await read('billingSubscription', name, 'customer { key }', from)).customer.key;

  test('without them, paused collection only shows, and a client reference links nothing', async () => {
    const plain = await startServer(WEBHOOK_SECRETS);
    await deliverFrom(plain, 'stripe', paused, ...referred('plain'));

    expect(await read('billingSubscription', 'paused', STANDING, plain)).toEqual({
      status: 'ACTIVE',
      isCollectionPaused: true,
      grantsAccess: true,
    });
    expect(await read('billingSubscription', 'paused', 'nextPaymentAt', plain)).toEqual({
      nextPaymentAt: null,
    });
    expect(await ownerOf('plain', plain)).toBe('stripe:cus_plain');
  });

  test('paused collection ends access until it resumes', async () => {
    await deliver(paused);
    expect(await read('billingSubscription', 'paused', STANDING)).toEqual({
      status: 'PAUSED',
      isCollectionPaused: true,
      grantsAccess: false,
    });

    await deliver(subscribed('paused', price('price_sold'), {}, T0 + 60));
    expect(await hasAccess('paused')).toBe(true);
  });

  test('a client reference links a subscription and its account, in either order', async () => {
    const [session, bought] = referred('first');
    await deliver(session);
    expect(await read('billingSubscription', 'first', 'id')).toBeNull();
    await deliver(
      bought,
      ...referred('last').toReversed(),
      stripeEvent('customer.created', customer('cus_last')),
    );

    expect([await hasAccess('user_first'), await hasAccess('user_last')]).toEqual([true, true]);
    expect(await server.query('{ customer(key: "user_last") { email } }')).toEqual({
      customer: { email: 'cus_last@example.com' },
    });
  });

  test('a client reference overrides no other link', async () => {
    await deliver(
      ...referred('own', { metadata: { customer_key: 'org_own' } }),
      ...referred('account'),
      stripeEvent('customer.created', customer('cus_account', { metadata: { customer_key: 'org_account' } })),
    );

    expect([await ownerOf('own'), await ownerOf('account')]).toEqual(['org_own', 'org_account']);
  });
});

describe('one-time purchases', () => {
  const paid = (name) =>
    stripeEvent('charge.succeeded', charge(`ch_${name}`, { customer: null, payment_intent: `pi_${name}` }));
  const session = (name, fields) =>
    checkout(`cs_${name}`, {
      mode: 'payment',
      customer: null,
      subscription: null,
      payment_intent: `pi_${name}`,
      line_items: list({ price: oneTimePrice('price_life'), quantity: 1 }),
      ...fields,
    });
  const bought = (name, fields = { metadata: { customer_key: name } }) => [
    stripeEvent('checkout.session.completed', session(name, fields)),
    paid(name),
  ];
  const disputed = (name, type, status, at, fields) =>
    stripeEvent(
      `charge.dispute.${type}`,
      dispute(`dp_${name}`, { payment_intent: `pi_${name}`, status, ...fields }),
      at,
    );

  test('a guest has the plan until all of the money has gone back', async () => {
    const refunded = (id, amount) =>
      stripeEvent('refund.created', refund(id, { payment_intent: 'pi_guest', amount }));
    await deliver(...bought('guest', { client_reference_id: 'guest' }), refunded('re_part', 500));
    expect(await hasAccess('guest')).toBe(true);
    expect(await read('payment', 'pi_guest', 'customer { key }')).toEqual({ customer: { key: 'guest' } });

    await deliver(refunded('re_rest', 1500));
    expect(await hasAccess('guest')).toBe(false);
  });

  test('a delayed payment buys nothing until it succeeds', async () => {
    const fields = { metadata: { customer_key: 'slow' } };
    await deliver(
      stripeEvent('checkout.session.completed', session('slow', { ...fields, payment_status: 'unpaid' })),
    );
    expect(await hasAccess('slow')).toBe(false);

    await deliver(stripeEvent('checkout.session.async_payment_succeeded', session('slow', fields), T0 + 60));
    expect(await hasAccess('slow')).toBe(true);
  });

  test.each([
    ['its price', 'price_life', null, true],
    ['another price of the product', 'price_setup', null, false],
    [
      "its price, on a subscription's invoice",
      'price_life',
      { subscription_details: { subscription: 'sub_x' } },
      false,
    ],
  ])('an invoice for %s', async (name, priceId, parent, expected) => {
    const fields = {
      customer: `cus_${name}`,
      parent,
      metadata: { customer_key: name },
      lines: list(pricedLine('il_1', priceId)),
    };
    await deliver(stripeEvent('invoice.paid', invoice(`in_${name}`, fields)));

    expect(await hasAccess(name)).toBe(expected);
  });

  const oneOff = (name, fields) =>
    invoice(`in_${name}`, {
      customer: `cus_${name}`,
      parent: null,
      metadata: { customer_key: name },
      lines: list(pricedLine('il_1', 'price_life')),
      ...fields,
    });

  test.each([
    ['prorated', stripeEvent, { parent: { subscription_item_details: { proration: true } } }],
    ['metered', stripeEvent, { parent: { subscription_item_details: { proration: false } } }],
    ['pending', stripeEvent, { parent: { invoice_item_details: { proration: true } } }],
    ['recurring', uncheckedEvent, { price: price('price_sold') }],
  ])("a subscription's %s line buys nothing on an invoice of its own", async (name, event, fields) => {
    await deliver(
      event('invoice.paid', oneOff(name, { lines: list(pricedLine('il_1', 'price_sold', fields)) })),
    );

    expect(await read('invoice', `in_${name}`, 'status')).toEqual({ status: 'PAID' });
    expect(await hasAccess(name)).toBe(false);
  });

  test('credit notes take the plan away once they cover all that was paid', async () => {
    const credited = (post_payment_credit_notes_amount, at) =>
      stripeEvent(
        'invoice.updated',
        oneOff('credited', { pre_payment_credit_notes_amount: 500, post_payment_credit_notes_amount }),
        at,
      );
    await deliver(credited(1499, T0));
    expect(await hasAccess('credited')).toBe(true);

    await deliver(credited(1500, T0 + 60));
    expect(await hasAccess('credited')).toBe(false);
  });

  test.each([
    ['0123', 'metadata'],
    ['3210', 'metadata'],
    ['1320', 'reference'],
    ['0312', 'reference'],
    ['1203', 'metadata'],
  ])('a checkout names the buyer of an invoice that is made after it: order %s, by %s', async (order, by) => {
    const name = `late_${order}`;
    const account = { customer: `cus_${name}` };
    const named = by === 'metadata' ? { metadata: { customer_key: name } } : { client_reference_id: name };
    const payment = { type: 'payment_intent', payment_intent: `pi_${name}` };
    const history = [
      stripeEvent(
        'checkout.session.completed',
        session(name, { ...account, ...named, invoice: null, invoice_creation: { enabled: true } }),
      ),
      stripeEvent('charge.succeeded', charge(`ch_${name}`, { ...account, payment_intent: `pi_${name}` })),
      stripeEvent('invoice.paid', oneOff(name, { metadata: {} })),
      stripeEvent('invoice_payment.paid', invoicePayment({ invoice: `in_${name}`, payment })),
    ];
    for (const index of order) await deliver(history[index]);

    expect(await hasAccess(name)).toBe(true);
    for (const [root, prefix] of Object.entries({ invoice: 'in', payment: 'pi', providerAccount: 'cus' }))
      expect(await read(root, `${prefix}_${name}`, 'customer { key }')).toEqual({ customer: { key: name } });
  });

  test.each(['012', '210', '120', '021'])(
    "a guest's charge is erased with the user: order %s",
    async (order) => {
      const name = `user_${order}`;
      const email = `${name}@example.com`;
      const guest = { customer: null, payment_intent: `pi_${name}`, billing_details: { email } };
      const steps = [
        () => deliver(bought(name)[0]),
        () => deliver(stripeEvent('charge.succeeded', charge(`ch_${name}`, guest))),
        () => server.deliver(clerkEvent('user.deleted', { id: name, deleted: true }, T0 * 1000)),
      ];
      for (const index of order) await steps[index]();

      expect(await read('payment', `pi_${name}`, 'status')).toEqual({ status: 'SUCCEEDED' });
      expect(await everythingStored(server)).not.toContain(email);
    },
  );

  test('a dispute shows on its payment with events, and only losing it takes the plan away', async () => {
    await deliver(...bought('lost'), disputed('lost', 'created', 'needs_response', T0 + 1));
    expect(await hasAccess('lost')).toBe(true);

    await deliver(
      disputed('lost', 'closed', 'lost', T0 + 2),
      disputed('lost', 'closed', 'won', T0 + 3, { id: 'dp_other' }),
    );

    expect(await hasAccess('lost')).toBe(false);
    expect(await read('payment', 'pi_lost', 'status dispute { status reason amount { amount } }')).toEqual({
      status: 'SUCCEEDED',
      dispute: { status: 'LOST', reason: 'fraudulent', amount: { amount: '20.00' } },
    });
    const logged = await server.runtime.database.read.find(
      events,
      { ownerKey: 'lost' },
      { orderBy: { position: 'ASC' } },
    );
    expect(logged.map(({ type }) => type).filter((type) => type.includes('dispute'))).toEqual([
      'payment.disputed',
      'payment.dispute_lost',
      'payment.disputed',
      'payment.dispute_won',
    ]);
    expect(await everythingStored(server)).not.toContain('secret-link');
  });

  test.each([
    ['warning_under_review', [], 'OPEN'],
    ['warning_closed', [], 'WON'],
    ['prevented', [], 'WON'],
    ['prevented', [{ amount: -2000 }], 'LOST'],
  ])('a dispute that is %s, with the transactions %j, is %s', async (word, balance_transactions, status) => {
    const name = `${word}_${status}`;
    await deliver(disputed(name, 'updated', word, T0, { balance_transactions }), paid(name));

    expect(await read('payment', `pi_${name}`, 'dispute { status }')).toEqual({ dispute: { status } });
  });
});

test('a line keeps a fractional quantity, and an older invoice sells its price too', async () => {
  const half = pricedLine('il_half', 'price_hour', { quantity: 0, quantity_decimal: '0.5' });
  const older = {
    parent: undefined,
    metadata: { customer_key: 'older' },
    lines: list({ id: 'il_1', amount: 1, price: oneTimePrice('price_life') }),
  };
  await deliver(
    stripeEvent('invoice.paid', invoice('in_half', { lines: list(half) })),
    uncheckedEvent('invoice.paid', invoice('in_older', older)),
  );

  expect(await read('invoice', 'in_half', 'lines { nodes { quantity } }')).toEqual({
    lines: { nodes: [{ quantity: '0.5' }] },
  });
  expect(await hasAccess('older')).toBe(true);
});
