import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import {
  card,
  entitlementOf,
  FEATURES,
  plan,
  startWithCatalog,
  tokensCard,
} from '../entitlements/support.js';
import {
  customer,
  day,
  dispute,
  grant,
  oneTimeOrder,
  order,
  polarEvent,
  refund,
  shown,
  subscription,
} from '../polar/payloads.js';
import { portalToken } from '../support/credentials.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import { LINK_SUBSCRIPTION, linkAccount, UNLINK_ACCOUNT } from './support.js';

const sso = card('sso', { type: 'boolean' });
const soldAs = (externalId) => ({ soldAs: [{ provider: 'polar', externalId }] });

let server;
beforeAll(async () => {
  const plans = [plan('lifetime', [sso, tokensCard(100)], { ...soldAs('prod_life'), private: true })];
  server = await startWithCatalog({ plans }, WEBHOOK_SECRETS);
});
afterAll(() => server.stop());

const deliver = (...events) => deliverFrom(server, 'polar', ...events);
const buyerOf = (name) => customer(`cus_${name}`, { external_id: `user_${name}` });
const paid = (id, buyer, fields) => polarEvent('order.paid', oneTimeOrder(id, buyer, fields));
const may = async (key, feature = 'sso') =>
  (await entitlementOf(server, feature, key).read('hasAccess')).hasAccess;
const one = async (field, id, selection) =>
  (await server.query(`{ it: ${field}(id: "polar:${id}") { ${selection} } }`)).it;
const ownerOf = async (field, id) => (await one(field, id, 'customer { key }')).customer.key;

describe('a one-time purchase', () => {
  test('gives its plan once it is paid, and its buyer sees why', async () => {
    const buyer = buyerOf('life');
    await deliver(polarEvent('order.created', oneTimeOrder('order_life', buyer, { status: 'pending' })));
    expect(await may('user_life')).toBe(false);

    await deliver(paid('order_life', buyer, { modified_at: day(1) }));

    const { viewer } = await server.query(
      `{ viewer { customer {
        subscriptions { totalCount }
        purchases { nodes { status paidAt items { quantity plan { key } } invoice { plan { key } } } }
        entitlements { featureKey balance sources { kind activeFrom activeTo purchase { id } } }
      } } }`,
      {},
      await portalToken(server, 'user_life'),
    );
    const bought = { plan: { key: 'lifetime' } };
    const sources = [
      { kind: 'PURCHASE', activeFrom: shown(1), activeTo: null, purchase: { id: 'polar:order_life' } },
    ];
    expect(viewer.customer).toEqual({
      subscriptions: { totalCount: 0 },
      purchases: {
        nodes: [{ status: 'PAID', paidAt: shown(1), items: [{ quantity: '1', ...bought }], invoice: bought }],
      },
      entitlements: [
        { featureKey: 'sso', balance: null, sources },
        { featureKey: 'tokens', balance: '100', sources },
      ],
    });
    const stranger = await portalToken(server, 'user_stranger');
    expect(await server.query('{ purchase(id: "polar:order_life") { id } }', {}, stranger)).toEqual({
      purchase: null,
    });
  });

  const rest = { amount: 1150, tax_amount: 125 };
  const disputed = (status) => (bought) => [
    refund(`${bought.id} 1`, bought, { dispute: dispute(bought.id, bought, status) }),
  ];

  test.each([
    ['a partial refund', 'PAID', (bought) => [refund(`${bought.id} 1`, bought)]],
    [
      'refunds of all that was collected',
      'REFUNDED',
      (bought) => [refund(`${bought.id} 1`, bought), refund(`${bought.id} 2`, bought, rest)],
    ],
    [
      'a full refund that failed',
      'PAID',
      (bought) => [refund(`${bought.id} 1`, bought, { amount: 1775, status: 'failed' })],
    ],
    ['an open dispute', 'PAID', disputed('under_review')],
    ['a dispute that was won', 'PAID', disputed('won')],
    ['a dispute that was lost', 'CHARGED_BACK', disputed('lost')],
  ])('after %s is %s', async (id, status, refundsOf) => {
    const bought = oneTimeOrder(id, buyerOf(id));

    await deliver(
      polarEvent('order.paid', bought),
      ...refundsOf(bought).map((made) => polarEvent('refund.created', made)),
    );

    expect(await one('purchase', id, 'status')).toEqual({ status });
    expect([await may(`user_${id}`), await may(`user_${id}`, 'tokens')]).toEqual([
      status === 'PAID',
      status === 'PAID',
    ]);
  });

  test('that cost nothing gives its plan, until the provider calls it refunded', async () => {
    const free = { total_amount: 0, applied_balance_amount: 0, due_amount: 0 };
    await deliver(paid('order_free', buyerOf('free'), free));
    expect(await may('user_free')).toBe(true);

    const undone = { ...free, status: 'refunded', modified_at: day(1) };
    await deliver(polarEvent('order.refunded', oneTimeOrder('order_free', buyerOf('free'), undone)));

    expect(await may('user_free')).toBe(false);
    const events = await server.runtime.events.read({ ownerKey: 'user_free' }, 50);
    expect(events.map(({ type }) => type).filter((type) => type.startsWith('purchase.'))).toEqual([
      'purchase.created',
      'purchase.paid',
      'purchase.refunded',
    ]);
  });

  test("is not made of a subscription's order", async () => {
    await deliver(
      polarEvent(
        'order.paid',
        order('order_cycle', buyerOf('cycle'), { subscription_id: 'sub_cycle', product_id: 'prod_life' }),
      ),
    );

    expect([await one('purchase', 'order_cycle', 'id'), await may('user_cycle')]).toEqual([null, false]);
  });

  test('follows the catalog, however many there are', async () => {
    const names = Array.from({ length: 105 }, (_, index) => `many_${String(index).padStart(3, '0')}`);
    await deliver(...names.map((name) => paid(`order_${name}`, buyerOf(name), { product_id: 'prod_many' })));
    const ends = async (feature) => [
      await may('user_many_000', feature),
      await may('user_many_104', feature),
    ];
    expect(await ends('sso')).toEqual([false, false]);

    await applyCatalog(server, { plans: [plan('many', [sso], soldAs('price_of_prod_many'))] });
    expect(await ends('sso')).toEqual([true, true]);

    await applyCatalog(server, {
      plans: [plan('many', [card('limits', { type: 'boolean' })], soldAs('prod_many'))],
    });
    expect([...(await ends('sso')), ...(await ends('limits'))]).toEqual([false, false, true, true]);
  });

  test('brings its allowance again in every period', async () => {
    const own = await startServer(WEBHOOK_SECRETS);
    await applyCatalog(own, {
      ...FEATURES,
      plans: [plan('lifetime', [tokensCard(100)], soldAs('prod_life'))],
    });
    await deliverFrom(own, 'polar', paid('order_1', buyerOf('1')));
    const tokens = entitlementOf(own, 'tokens', 'user_1');
    await tokens.use(30, NOW);
    expect(await tokens.balance()).toBe('70');

    await own.advanceClock(Date.parse(day(400)));

    expect(await tokens.balance()).toBe('100');
  });

  test('goes by its own key with all that it brings, unless its account is linked by mutation', async () => {
    const buyer = buyerOf('agent');
    const bought = oneTimeOrder('order_client', buyer, { metadata: { organizationId: 'org_client' } });
    await deliver(
      polarEvent('benefit_grant.created', grant('grant_client', buyer, { order_id: bought.id })),
      polarEvent('refund.created', refund('refund_client', bought)),
      polarEvent('order.paid', bought),
    );
    const records = {
      purchase: bought.id,
      invoice: bought.id,
      payment: bought.id,
      refund: 'refund_client',
      benefitGrant: 'grant_client',
    };
    const expectAllAt = async (key, former) => {
      for (const [field, id] of Object.entries(records))
        expect([field, await ownerOf(field, id)]).toEqual([field, key]);
      expect([await may(key, 'tokens'), await may(former, 'tokens')]).toEqual([true, false]);
    };
    await expectAllAt('org_client', 'user_agent');

    await linkAccount(server, 'polar:cus_agent', 'org_other');
    await expectAllAt('org_other', 'org_client');

    await server.mutate(UNLINK_ACCOUNT, { id: 'polar:cus_agent' });
    await expectAllAt('org_client', 'org_other');
  });
});

describe('an account with no key', () => {
  const subscribed = (id, buyer, customer_key) =>
    polarEvent(
      'subscription.created',
      subscription(id, buyer, { metadata: customer_key ? { customer_key } : {} }),
    );
  const linkOf = (buyer) => one('providerAccount', buyer.id, 'linkSource customer { key email }');

  test('is the customer that all its subscriptions name, so one buyer is one customer', async () => {
    const buyer = customer('cus_single');
    const linked = { linkSource: 'SALES', customer: { key: 'org_single', email: buyer.email } };

    await deliver(
      polarEvent('customer.created', buyer),
      paid('order_single', buyer),
      subscribed('sub_1', buyer, 'org_single'),
      subscribed('sub_2', buyer, 'org_single'),
    );
    expect(await linkOf(buyer)).toEqual(linked);
    expect(await ownerOf('purchase', 'order_single')).toBe('org_single');
    expect(await server.query('{ customer(key: "polar:cus_single") { key } }')).toEqual({ customer: null });

    await deliver(subscribed('sub_3', buyer, 'org_another'));
    expect(await linkOf(buyer)).toMatchObject({ linkSource: null, customer: { key: 'polar:cus_single' } });
    expect(await ownerOf('billingSubscription', 'sub_1')).toBe('org_single');

    await server.mutate(LINK_SUBSCRIPTION, { input: { id: 'polar:sub_3', customerKey: 'org_single' } });
    expect(await linkOf(buyer)).toEqual(linked);
  });

  test('never hands on a subscription that names nobody', async () => {
    const buyer = customer('cus_mixed');

    await deliver(subscribed('sub_named', buyer, 'org_mixed'), subscribed('sub_nameless', buyer));

    expect(await ownerOf('billingSubscription', 'sub_nameless')).toBe('polar:cus_mixed');
    const events = await server.runtime.events.read({ ownerKey: 'org_mixed' }, 50);
    expect(events.map(({ refs }) => refs.subscriptionId)).not.toContain('polar:sub_nameless');
  });

  test('with no subscriptions goes by its purchases', async () => {
    const buyer = customer('cus_guest');

    await deliver(paid('order_guest', buyer, { metadata: { user_id: 'user_guest' } }));

    expect(await linkOf(buyer)).toEqual({
      linkSource: 'SALES',
      customer: { key: 'user_guest', email: buyer.email },
    });
  });
});
