import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { card, entitlementOf, FEATURES, plan } from '../entitlements/support.js';
import { portalToken } from '../support/credentials.js';
import { everythingStored } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startSharedServer } from '../support/server.js';
import {
  checkout,
  creditBenefit,
  customer,
  day,
  discountOf,
  grant,
  listedGrant,
  listedSubscription,
  meter,
  meteredPrice,
  order,
  orderedProduct,
  orderItem,
  polarEvent,
  price,
  product,
  purchase,
  seat,
  sentBy,
  shown,
  state,
  stateEvent,
  subscription,
  uncheckedEvent,
} from './payloads.js';

let server;
beforeAll(async () => void (server = await startSharedServer(WEBHOOK_SECRETS)));
afterAll(() => server.stop());

const deliver = (...payloads) => deliverFrom(server, 'polar', ...payloads);
const buyerOf = (name) => customer(`cus_${name}`, { external_id: `user_${name}` });
const one = async (field, id, selection) =>
  (await server.query(`{ it: ${field}(id: "polar:${id}") { ${selection} } }`)).it;
const accessOf = (id) => one('billingSubscription', id, 'status grantsAccess endsAt');

test.each(['polar', 'spaire'])("a purchase at %s shows every object under the buyer's key", async (name) => {
  await deliverFrom(server, name, ...sentBy(name, purchase(buyerOf(name))));

  const { customer: found } = await server.query(`{ customer(key: "user_${name}") {
    name email
    accounts { nodes { id linkSource address { city country postalCode } taxId { value type } } }
    subscriptions { nodes {
      provider status grantsAccess currentPeriod { from to } plan { id name }
      items { quantity billingCadence price { amount currency } }
      providerDetails { discounts { code percentage duration durationInMonths } }
      seats { nodes { status email } }
    } }
    invoices { nodes {
      number status paidAt subscription { id } billedTo { name taxId { value } }
      subtotal { amount } discount { amount } tax { amount } total { amount }
      creditApplied { amount } amountDue { amount } refunded { amount }
      lines { nodes { name isProration total { amount } tax { amount } } }
      providerDetails { billingReason net { amount } fee { amount } customFields discounts { code } }
      payments { nodes { status amount { amount } refunds { nodes { status reason amount { amount } tax { amount } } } } }
    } }
    checkouts { nodes { status total { amount } planRefs } }
    benefitGrants { nodes { status featureKey description } }
  } }`);

  const amounts = (fields) =>
    Object.fromEntries(Object.entries(fields).map(([field, amount]) => [field, { amount }]));
  const taxId = { value: `VAT-of-cus_${name}` };
  expect(found).toEqual({
    name: `Name of cus_${name}`,
    email: `cus_${name}@example.com`,
    accounts: {
      nodes: [
        {
          id: `${name}:cus_${name}`,
          linkSource: 'PROVIDER',
          address: { city: 'Oslo', country: 'NO', postalCode: '0150' },
          taxId: { ...taxId, type: 'no_vat' },
        },
      ],
    },
    subscriptions: {
      nodes: [
        {
          provider: name.toUpperCase(),
          status: 'ACTIVE',
          grantsAccess: true,
          currentPeriod: { from: shown(0), to: shown(28) },
          plan: { id: `${name}:prod_pro`, name: 'Pro' },
          items: [{ quantity: '3', billingCadence: 'P1M', price: { amount: '20.00', currency: 'USD' } }],
          providerDetails: {
            discounts: [{ code: 'LAUNCH', percentage: '12.5', duration: 'repeating', durationInMonths: 3 }],
          },
          seats: { nodes: [{ status: 'PENDING', email: 'holder@example.com' }] },
        },
      ],
    },
    invoices: {
      nodes: [
        {
          number: `NO-order_cus_${name}`,
          status: 'PAID',
          paidAt: shown(0),
          subscription: { id: `${name}:sub_cus_${name}` },
          billedTo: { name: `Name of cus_${name}`, taxId },
          ...amounts({ subtotal: '20.00', discount: '2.50', tax: '1.75', total: '19.25' }),
          ...amounts({ creditApplied: '1.00', amountDue: '18.25', refunded: '5.50' }),
          lines: {
            nodes: [{ name: 'Pro', isProration: false, ...amounts({ total: '20.00', tax: '1.75' }) }],
          },
          providerDetails: {
            billingReason: 'subscription_create',
            ...amounts({ net: '17.50', fee: '1.17' }),
            customFields: { purchase_order: `PO of cus_${name}` },
            discounts: [{ code: 'LAUNCH' }],
          },
          payments: {
            nodes: [
              {
                status: 'SUCCEEDED',
                amount: { amount: '18.25' },
                refunds: {
                  nodes: [
                    {
                      status: 'SUCCEEDED',
                      reason: 'customer_request',
                      ...amounts({ amount: '5.50', tax: '0.50' }),
                    },
                  ],
                },
              },
            ],
          },
        },
      ],
    },
    checkouts: {
      // A checkout at Spaire names no price by its id.
      nodes: [
        {
          status: 'COMPLETED',
          total: { amount: '19.25' },
          planRefs: name === 'polar' ? ['price_pro', 'prod_pro'] : ['prod_pro'],
        },
      ],
    },
    benefitGrants: { nodes: [{ status: 'GRANTED', featureKey: 'sso', description: 'Single sign-on' }] },
  });
  expect(await everythingStored(server)).not.toContain('hush');
});

test("a product has its prices and benefits, which an order's shorter copy does not erase", async () => {
  const trial = { trial_interval: 'day', trial_interval_count: 14 };
  const team = product('prod_team', {
    ...trial,
    prices: [
      price('price_base'),
      meteredPrice('price_calls', 'meter_calls'),
      price('price_seats', {
        amount_type: 'seat_based',
        seat_tiers: {
          minimum_seats: 1,
          maximum_seats: null,
          tiers: [
            { min_seats: 1, max_seats: 5, price_per_seat: 900 },
            { min_seats: 6, max_seats: null, price_per_seat: 700 },
          ],
        },
      }),
      price('price_units', {
        amount_type: 'unit_based',
        tiers: { type: 'volume', tiers: [{ unit_amount: '1000' }] },
        minimum_units: 1,
        maximum_units: null,
        unit_label: null,
      }),
      meteredPrice('price_steps', 'meter_calls', {
        amount_type: 'metered_tiers',
        tiers: {
          type: 'graduated',
          tiers: [
            { bound: 10, unit_amount: '2.5' },
            { bound: null, unit_amount: '1' },
          ],
        },
      }),
    ],
  });
  const renamed = orderedProduct('prod_team', { ...trial, name: 'Team', modified_at: day(1) });

  await deliver(
    polarEvent('product.created', team),
    polarEvent(
      'order.created',
      order('order_team', buyerOf('team'), { product_id: 'prod_team', product: renamed }),
    ),
  );

  const { plan: found } = await server.query(`{ plan(key: "prod_team") { name providerOffer {
    basePrice { amount } trialDuration benefits { id featureKey }
    prices { model isMetered amount { amount } tiers { upTo unitAmount { amount } } }
  } } }`);
  expect(found).toEqual({
    name: 'Team',
    providerOffer: {
      basePrice: { amount: '20.00' },
      trialDuration: 'P14D',
      benefits: [{ id: 'polar:ben_sso', featureKey: 'sso' }],
      prices: [
        { model: 'FIXED', isMetered: false, amount: { amount: '20.00' }, tiers: [] },
        { model: 'PER_UNIT', isMetered: true, amount: { amount: '0.0005' }, tiers: [] },
        {
          model: 'VOLUME',
          isMetered: false,
          amount: null,
          tiers: [
            { upTo: '5', unitAmount: { amount: '9.00' } },
            { upTo: null, unitAmount: { amount: '7.00' } },
          ],
        },
        {
          model: 'VOLUME',
          isMetered: false,
          amount: null,
          tiers: [{ upTo: null, unitAmount: { amount: '10.00' } }],
        },
        {
          model: 'GRADUATED',
          isMetered: true,
          amount: null,
          tiers: [
            { upTo: '10', unitAmount: { amount: '0.025' } },
            { upTo: null, unitAmount: { amount: '0.01' } },
          ],
        },
      ],
    },
  });
});

test.each([
  ['trialing', {}, 'TRIALING', true],
  ['incomplete', {}, 'INCOMPLETE', false],
  ['paused', {}, 'PAUSED', false],
  ['past_due', { past_due_at: day(8) }, 'PAST_DUE', true],
  ['past_due', { past_due_at: day(7) }, 'PAST_DUE', false],
  ['unpaid', {}, 'ENDED', false],
  ['canceled', { ends_at: day(28), ended_at: day(2) }, 'ENDED', false],
  ['active', { cancel_at_period_end: true }, 'ACTIVE', true],
  ['active', { cancel_at_period_end: true, ends_at: day(9) }, 'ENDED', false],
  ['hibernating', {}, 'UNKNOWN', false],
])('a subscription that is %s with %o is %s', async (providerStatus, fields, status, grantsAccess) => {
  const id = `sub_${providerStatus}_${status}_${grantsAccess}`;

  await deliver(
    (status === 'UNKNOWN' ? uncheckedEvent : polarEvent)(
      'subscription.canceled',
      subscription(id, buyerOf('statuses'), { status: providerStatus, ...fields }),
    ),
  );

  expect(await one('billingSubscription', id, 'status providerStatus grantsAccess')).toEqual({
    status,
    providerStatus,
    grantsAccess,
  });
});

test('a cancellation keeps its reason, and undoing it clears the end', async () => {
  const changed = (at, fields) =>
    subscription('sub_undone', buyerOf('undone'), { modified_at: day(at), ...fields });
  const read = () =>
    one('billingSubscription', 'sub_undone', 'endsAt providerDetails { cancellationReason }');

  await deliver(
    polarEvent(
      'subscription.canceled',
      changed(1, {
        cancel_at_period_end: true,
        ends_at: day(28),
        customer_cancellation_reason: 'too_expensive',
      }),
    ),
  );
  expect(await read()).toEqual({
    endsAt: shown(28),
    providerDetails: { cancellationReason: 'too_expensive' },
  });

  await deliver(polarEvent('subscription.uncanceled', changed(2)));
  expect(await read()).toEqual({ endsAt: null, providerDetails: { cancellationReason: null } });
});

test.each([
  ['pending', 'jpy', {}, 'ISSUED', '1925', '0'],
  ['void', 'isk', {}, 'VOIDED', '19.25', '0'],
  [
    'partially_refunded',
    'eur',
    { refunded_amount: 1000, refunded_tax_amount: 100 },
    'PAID',
    '19.25',
    '11.00',
  ],
])('an order that is %s, in %s', async (word, currency, fields, status, total, refunded) => {
  await deliver(
    polarEvent('order.updated', order(word, buyerOf('orders'), { status: word, currency, ...fields })),
  );

  expect(
    await one('invoice', word, 'status total { amount } refunded { amount } payments { totalCount }'),
  ).toEqual({
    status,
    total: { amount: total },
    refunded: { amount: refunded },
    payments: { totalCount: Number(status === 'PAID') },
  });
});

test.each([
  ['polar', '500'],
  ['spaire', '50000'],
])('50000 minor units of UGX at %s are %s shillings', async (name, amount) => {
  const paid = order('order_ugx', buyerOf('ugx'), { currency: 'ugx', total_amount: 50_000 });

  await deliverFrom(server, name, ...sentBy(name, [polarEvent('order.paid', paid)]));

  expect(await server.query(`{ invoice(id: "${name}:order_ugx") { total { amount } } }`)).toEqual({
    invoice: { total: { amount } },
  });
});

test.each([
  ['eur', { amount: '2.80', currency: 'EUR' }],
  ['gbp', null],
])('a fixed discount on a subscription in %s is in that currency, or unknown', async (currency, amount) => {
  const terms = { type: 'fixed', duration: 'forever', amount: 300, currency: 'usd' };
  const fields = { currency, discount: discountOf({ ...terms, amounts: { usd: 300, eur: 280 } }) };

  await deliver(polarEvent('subscription.created', subscription(currency, buyerOf('discounts'), fields)));

  expect(
    await one(
      'billingSubscription',
      currency,
      'providerDetails { discounts { amount { amount currency } } }',
    ),
  ).toEqual({ providerDetails: { discounts: [{ amount }] } });
});

test('a pause and a change that are still to come show until they are called off', async () => {
  const changed = (at, fields) =>
    polarEvent(
      'subscription.updated',
      subscription('sub_coming', buyerOf('coming'), { units: 5, modified_at: day(at), ...fields }),
    );
  const pending_update = {
    id: 'update_1',
    created_at: day(1),
    modified_at: null,
    applies_at: day(28),
    product_id: 'prod_small',
    seats: null,
    units: 2,
  };
  const read = () =>
    one(
      'billingSubscription',
      'sub_coming',
      'status items { quantity } providerDetails { pausesAt resumesAt pendingChange { appliesAt quantity plan { id } } }',
    );

  await deliver(
    polarEvent('product.created', product('prod_small')),
    changed(1, { pause_at_period_end: true, resumes_at: day(60), pending_update }),
  );
  expect(await read()).toEqual({
    status: 'ACTIVE',
    items: [{ quantity: '5' }],
    providerDetails: {
      pausesAt: shown(28),
      resumesAt: shown(60),
      pendingChange: { appliesAt: shown(28), quantity: '2', plan: { id: 'polar:prod_small' } },
    },
  });

  await deliver(changed(2));
  expect((await read()).providerDetails).toEqual({ pausesAt: null, resumesAt: null, pendingChange: null });
});

test('an order for a change of plan bought the new one, and its lines have their periods', async () => {
  const part = { proration: true, start_timestamp: day(5), end_timestamp: day(28) };
  const items = [
    orderItem('item_old', { ...part, amount: -3000 }),
    orderItem('item_new', { ...part, amount: 1000, product_price_id: 'price_next' }),
  ];
  const fields = { items, product_id: 'prod_next', product: orderedProduct('prod_next') };

  await deliver(polarEvent('order.paid', order('order_change', buyerOf('change'), fields)));

  const period = { from: shown(5), to: shown(28) };
  expect(await one('invoice', 'order_change', 'plan { id } lines { nodes { period { from to } } }')).toEqual({
    plan: { id: 'polar:prod_next' },
    lines: { nodes: [{ period }, { period }] },
  });
});

test('a backend reads the metadata of an account, a subscription, an order and its payment', async () => {
  const metadata = { campaign: 'spring' };
  const buyer = { ...buyerOf('metadata'), metadata };

  await deliver(
    polarEvent('subscription.created', subscription('sub_metadata', buyer, { metadata })),
    polarEvent('order.paid', order('order_metadata', buyer, { metadata })),
  );

  expect([
    await one('providerAccount', buyer.id, 'metadata'),
    await one('billingSubscription', 'sub_metadata', 'nextPaymentAt providerDetails { metadata }'),
    await one('invoice', 'order_metadata', 'providerDetails { metadata }'),
    await one('payment', 'order_metadata', 'providerMetadata'),
  ]).toEqual([
    { metadata },
    { nextPaymentAt: shown(28), providerDetails: { metadata } },
    { providerDetails: { metadata } },
    { providerMetadata: metadata },
  ]);
});

test('each step of a purchase is announced once, in provider-neutral words', async () => {
  const buyer = buyerOf('events');
  const history = [
    polarEvent('checkout.created', checkout('checkout_events', { external_customer_id: 'user_events' })),
    polarEvent(
      'checkout.updated',
      checkout('checkout_events', {
        external_customer_id: 'user_events',
        status: 'succeeded',
        modified_at: day(1),
      }),
    ),
    polarEvent('subscription.created', subscription('sub_events', buyer)),
    polarEvent('subscription.active', subscription('sub_events', buyer), day(0, '001')),
    polarEvent(
      'customer_seat.claimed',
      seat('seat_events', { subscription_id: 'sub_events', status: 'claimed' }),
    ),
    polarEvent('order.paid', order('order_events', buyer, { subscription_id: 'sub_events' })),
  ];

  await deliver(...history, ...history);

  const events = await server.runtime.events.read(
    { ownerKey: 'user_events', audience: { not: 'internal' } },
    50,
  );
  expect(events.map(({ type }) => type).join(' ')).toBe(
    'checkout.created checkout.completed subscription.created seat.created seat.claimed payment.created payment.succeeded invoice.created invoice.paid',
  );
});

test('a benefit switches its feature on until it is revoked', async () => {
  const buyer = buyerOf('benefit');
  const sso = entitlementOf(server, 'sso', 'user_benefit');

  await deliver(polarEvent('benefit_grant.created', grant('grant_benefit', buyer)));
  expect(await sso.read('hasAccess')).toEqual({ hasAccess: true });

  await deliver(
    polarEvent(
      'benefit_grant.revoked',
      grant('grant_benefit', buyer, {
        modified_at: day(1),
        is_granted: false,
        is_revoked: true,
        revoked_at: day(1),
      }),
    ),
  );
  expect(await sso.read('hasAccess')).toEqual({ hasAccess: false });
});

test("a seat's benefit goes to its holder, and not to the payer", async () => {
  await deliver(
    polarEvent('subscription.created', subscription('sub_seats', buyerOf('payer'))),
    polarEvent(
      'benefit_grant.created',
      grant('grant_seat', buyerOf('holder'), { subscription_id: 'sub_seats' }),
    ),
  );

  expect(await one('benefitGrant', 'grant_seat', 'customer { key }')).toEqual({
    customer: { key: 'user_holder' },
  });
});

test('a deleted customer loses its details and keeps its invoices, though Polar clears its external id', async () => {
  const buyer = buyerOf('deleted');

  await deliver(
    polarEvent('order.paid', order('order_deleted', buyer)),
    polarEvent('customer.deleted', { ...buyer, external_id: null, modified_at: day(1), deleted_at: day(1) }),
    polarEvent('customer.updated', buyer, day(2)),
  );

  expect(
    await one('providerAccount', buyer.id, 'isDeleted email customer { key invoices { totalCount } }'),
  ).toEqual({
    isDeleted: true,
    email: null,
    customer: { key: 'user_deleted', invoices: { totalCount: 1 } },
  });
});

describe('customer.state_changed', () => {
  test('alone gives a customer their subscription, benefits and balances, and alone takes them away', async () => {
    const buyer = buyerOf('state');
    const credits = listedGrant('grant_credits', creditBenefit('ben_credits', 'meter_credits'));
    const lists = (used) => ({
      subscriptions: [listedSubscription('sub_state')],
      grants: [listedGrant('grant_state'), credits],
      meters: [meter('meter_credits', 100, used)],
    });
    const read = async () => ({
      subscription: await accessOf('sub_state'),
      sso: await entitlementOf(server, 'sso', 'user_state').read('hasAccess'),
      credits: await entitlementOf(server, 'credits', 'user_state').read('hasAccess balance'),
    });

    await deliver(stateEvent(buyer, day(1), lists(40.5)));
    expect(await read()).toEqual({
      subscription: { status: 'ACTIVE', grantsAccess: true, endsAt: null },
      sso: { hasAccess: true },
      credits: { hasAccess: true, balance: '59.5' },
    });
    const balancesFor = async (options) => {
      const query = '{ viewer { customer { accounts { nodes { meterBalances { balance } } } } } }';
      const { viewer } = await server.query(query, {}, await portalToken(server, 'user_state', options));
      return viewer.customer.accounts.nodes[0].meterBalances;
    };
    expect(await balancesFor({})).toEqual([{ balance: '59.5' }]);
    expect(await balancesFor({ meterSlugs: [] })).toEqual([]);

    await deliver(stateEvent(buyer, day(2), lists(100)));
    expect((await read()).credits).toEqual({ hasAccess: false, balance: '0' });

    await deliver(stateEvent(buyer, day(4)), stateEvent(buyer, day(3), lists(0)));
    expect(await read()).toEqual({
      subscription: { status: 'ENDED', grantsAccess: false, endsAt: null },
      sso: { hasAccess: false },
      credits: { hasAccess: false, balance: null },
    });
  });

  test.each([
    ['an older active one', { modified_at: day(8) }, 'ENDED', false],
    ['an older trial', { modified_at: day(8), status: 'trialing' }, 'ENDED', false],
    ['a newer active one', { modified_at: day(9, '001') }, 'ACTIVE', true],
    [
      'an older one that is past due',
      { modified_at: day(8), status: 'past_due', past_due_at: day(8) },
      'PAST_DUE',
      true,
    ],
  ])('that leaves out %s, before or after it', async (title, fields, status, grantsAccess) => {
    for (const order of ['first', 'last']) {
      const id = `${title} ${order}`;
      const history = [
        stateEvent(buyerOf(id), day(9)),
        polarEvent('subscription.updated', subscription(id, buyerOf(id), fields)),
      ];

      await deliver(...(order === 'first' ? history : history.toReversed()));

      expect(await accessOf(id)).toMatchObject({ status, grantsAccess });
    }
  });

  test('yields to a later copy that says nothing new', async () => {
    const buyer = buyerOf('again');
    const active = subscription('sub_again', buyer);

    await deliver(
      polarEvent('subscription.created', active),
      stateEvent(buyer, day(1)),
      polarEvent('subscription.updated', active, day(2)),
    );

    expect(await accessOf('sub_again')).toMatchObject({ status: 'ACTIVE' });
  });

  test('keeps the seats, the cadence and the price that only a whole copy has, until the product changes', async () => {
    const buyer = buyerOf('partial');
    const soldAs = [{ provider: 'polar', externalId: 'price_quarter' }];
    await applyCatalog(server, {
      ...FEATURES,
      plans: [plan('quarterly', [card('limits', { type: 'boolean' })], { soldAs })],
    });
    const read = () =>
      one('billingSubscription', 'sub_partial', 'plan { key } items { quantity billingCadence }');

    await deliver(
      polarEvent(
        'subscription.created',
        subscription('sub_partial', buyer, {
          seats: 7,
          recurring_interval_count: 3,
          prices: [price('price_quarter')],
        }),
      ),
      stateEvent(buyer, day(1), {
        subscriptions: [listedSubscription('sub_partial', { seats: 7, modified_at: day(1) })],
      }),
    );
    expect(await read()).toEqual({
      plan: { key: 'quarterly' },
      items: [{ quantity: '7', billingCadence: 'P3M' }],
    });
    expect(await entitlementOf(server, 'limits', 'user_partial').read('hasAccess')).toEqual({
      hasAccess: true,
    });

    await deliver(
      stateEvent(buyer, day(2), {
        subscriptions: [
          listedSubscription('sub_partial', {
            modified_at: day(2),
            product_id: 'prod_max',
            recurring_interval: 'year',
          }),
        ],
      }),
    );
    expect(await read()).toEqual({
      plan: { key: 'prod_max' },
      items: [{ quantity: '7', billingCadence: 'P1Y' }],
    });
  });

  test('is read in the shape that Spaire documents, with no status and the tax id as an object', async () => {
    const buyer = { ...buyerOf('shape'), tax_id: { '[0]': 'NO123' } };

    await deliverFrom(
      server,
      'spaire',
      uncheckedEvent(
        'customer.state_changed',
        state(buyer, {
          subscriptions: [listedSubscription('sub_shape', { status: undefined, trial_end: day(14) })],
        }),
        day(1),
      ),
    );

    expect(
      await server.query(
        '{ billingSubscription(id: "spaire:sub_shape") { status account { taxId { value } } } }',
      ),
    ).toEqual({
      billingSubscription: { status: 'TRIALING', account: { taxId: { value: 'NO123' } } },
    });
  });

  test('without its list of subscriptions fails by naming it, and ends nothing', async () => {
    const buyer = buyerOf('listless');

    await deliver(
      polarEvent('subscription.created', subscription('sub_listless', buyer)),
      uncheckedEvent('customer.state_changed', buyer, day(1)),
    );

    expect(await server.deliveries({ status: 'FAILED' })).toMatchObject([
      { error: expect.stringMatching(/^data\.active_subscriptions: /) },
    ]);
    expect(await accessOf('sub_listless')).toMatchObject({ status: 'ACTIVE' });
  });
});
