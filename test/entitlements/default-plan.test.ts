import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Reader } from '../../platform/database/reader.js';
import { Transaction } from '../../platform/database/transaction.js';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { linkAccount } from '../mirror/support.js';
import { addRule, ON_LOOPBACK, startChannel } from '../notifications/support.js';
import * as polar from '../polar/payloads.js';
import { sqlite } from '../releases/engines.js';
import { customerOf, fee } from '../subscriptions/support.js';
import {
  clerkEvent,
  clerkItem,
  clerkPayer,
  clerkPlan,
  clerkSubscription,
  clerkUser,
} from '../support/clerk.js';
import { apiKey } from '../support/credentials.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer } from '../support/server.js';
import {
  card,
  entitlementOf,
  FEATURES,
  iso,
  plan,
  startWithCatalog,
  tokensCard,
  wait,
  watchState,
  withCredits,
} from './support.js';

const [sso, limits] = [
  card('sso', { type: 'boolean' }),
  card('limits', { type: 'static', config: { days: 7 } }),
];
const atPolar = (externalId) => ({ soldAs: [{ provider: 'polar', externalId }] });
const free = (cards = [tokensCard(100), limits], fields = {}) =>
  plan('free', cards, { default: true, soldAs: [], ...fields });
const PLANS = [
  free(),
  plan('pro', [tokensCard(1000), sso], atPolar('prod_pro')),
  plan('lifetime', [sso], atPolar('prod_life')),
  plan('native', [fee(10), tokensCard(1000)], { soldAs: [], selfService: true }),
];
const MARCH = { from: iso(NOW), to: '2026-04-01T00:00:00.000Z' };

/** A customer with a key that is new, and a Polar subscription that can be started and changed at the present time. */
function newcomer(server) {
  const key = `user_${randomUUID()}`;
  const buyer = polar.customer(`cus_${key}`, { external_id: key });
  const now = () => iso(server.runtime.clock.now());
  let current;
  const send = (fields) => {
    current = { ...current, ...fields, modified_at: now() };
    return deliverFrom(server, 'polar', polar.polarEvent('subscription.updated', current));
  };
  return {
    key,
    buyer,
    tokens: entitlementOf(server, 'tokens', key),
    limits: entitlementOf(server, 'limits', key),
    change: send,
    buy(fields) {
      const period = {
        current_period_start: now(),
        current_period_end: iso(server.runtime.clock.now() + 30 * DAY),
      };
      current = polar.subscription(randomUUID(), buyer, { created_at: now(), started_at: now(), ...period });
      return send(fields);
    },
    leave: () => send({ status: 'canceled', ends_at: now(), ended_at: now() }),
    async plan() {
      const { viewer } = await server.query(
        '{ viewer { customer { currentPlan { key } } } }',
        {},
        await server.token(key),
      );
      return viewer.customer.currentPlan?.key ?? null;
    },
  };
}

describe('with a default plan', () => {
  let server;
  beforeAll(async () => {
    server = await startWithCatalog({ plans: PLANS }, { ...WEBHOOK_SECRETS, ...ON_LOOPBACK });
    await wait(server, DAY);
  });
  afterAll(() => server.stop());
  const later = () => wait(server, HOUR);

  test('a user who was never seen has it, for calendar periods, and nothing is billed', async () => {
    const { key } = newcomer(server);
    const { viewer } = await server.query(
      `{ viewer { customer {
        currentPlan { key isDefault } subscriptions { totalCount } invoices { totalCount }
        entitlements { featureKey balance config currentUsagePeriod { from to } sources { kind } }
      } } }`,
      {},
      await server.token(key),
    );
    const ofMember = await server.query(
      '{ viewer { customer { key currentPlan { key } } } }',
      {},
      await server.token(key, { organizationId: 'org_unseen' }),
    );

    const sources = [{ kind: 'DEFAULT_PLAN' }];
    expect(viewer.customer).toEqual({
      currentPlan: { key: 'free', isDefault: true },
      subscriptions: { totalCount: 0 },
      invoices: { totalCount: 0 },
      entitlements: [
        { featureKey: 'limits', balance: null, config: { days: 7 }, currentUsagePeriod: null, sources },
        { featureKey: 'tokens', balance: '100', config: null, currentUsagePeriod: MARCH, sources },
      ],
    });
    expect(ofMember.viewer.customer).toEqual({ key: 'org_unseen', currentPlan: { key: 'free' } });
  });

  test('a key that was never seen can spend, be topped up and reset, and has a history', async () => {
    const { tokens, key } = newcomer(server);
    expect([(await tokens.consume(101)).allowed, (await tokens.consume(60)).allowed]).toEqual([false, true]);
    await later();
    await newcomer(server).tokens.grant(5);
    await tokens.grant(50);
    await tokens.use(70, await later());
    const { secret } = await apiKey(server, { customerKey: key });
    const verify =
      'query ($key: String!) { it: apiKeyVerification(key: $key, featureKey: "tokens") { entitlement { balance } } }';
    expect((await server.query(verify, { key: secret })).it.entitlement).toEqual({ balance: '20' });
    const { burnDown } = await tokens.read('burnDown { nodes { burns { sourceKind usage } } }');
    expect(
      burnDown.nodes.flatMap(({ burns }) => burns.map(({ sourceKind, usage }) => `${sourceKind} ${usage}`)),
    ).toEqual(['DEFAULT_PLAN 60', 'DEFAULT_PLAN 40', 'null 30']);

    const at = await later();
    expect(await tokens.reset()).toMatchObject({
      balance: '120',
      currentUsagePeriod: { from: iso(at), to: MARCH.to },
    });
  });

  test('first usage reaches thresholds and streams, and tells only of what has changed', async () => {
    const channel = await startChannel(server);
    await addRule(server, 'BALANCE_THRESHOLD', [channel], {
      thresholds: [{ type: 'USAGE_PERCENTAGE', value: 80 }],
    });
    const { tokens, key } = newcomer(server);
    const state = await server
      .socket(await server.token(key))
      .subscribe('subscription { billingState { entitlement(featureKey: "tokens") { balance } } }');
    await state.take(1);

    await tokens.use(100, server.runtime.clock.now());

    expect((await state.take(2)).map(({ entitlement }) => entitlement.balance)).toEqual(['100', '0']);
    expect(await tokens.events()).toEqual(['entitlement.access_lost', 'entitlement.threshold_reached']);
  });

  test('it never adds to a paid plan, and no buying and leaving refills it', async () => {
    const user = newcomer(server);
    await user.tokens.consume(30);
    for (const left of ['70', '60']) {
      await later();
      await user.buy();
      expect([await user.plan(), await user.tokens.balance()]).toEqual(['pro', '1000']);
      expect(await user.limits.read('type hasAccess')).toEqual({ type: null, hasAccess: false });
      await user.tokens.consume(500);
      await later();
      await user.leave();

      expect(await user.plan()).toBe('free');
      expect(await user.tokens.read('balance totalAvailable currentUsagePeriod { from to }')).toEqual({
        balance: left,
        totalAvailable: '100',
        currentUsagePeriod: MARCH,
      });
      await user.tokens.consume(10);
    }
    const round = ['entitlement.access_lost', 'entitlement.access_gained'];
    expect(await user.limits.events()).toEqual([...round, ...round]);
  });

  test('events, thresholds, streams and history follow a customer off it and back', async () => {
    const channel = await startChannel(server);
    await addRule(server, 'BALANCE_THRESHOLD', [channel], {
      thresholds: [{ type: 'USAGE_PERCENTAGE', value: 80 }],
    });
    const user = newcomer(server);
    const state = await server
      .socket(await server.token(user.key))
      .subscribe(
        'subscription { billingState { currentPlan { key } entitlement(featureKey: "tokens") { balance } } }',
      );
    let heard = 0;
    const newsOf = async (change, key, balance) => {
      await later();
      await change();
      const events = (await user.tokens.events()).slice(heard);
      heard += events.length;
      await expect
        .poll(() => state.values.at(-1))
        .toEqual({ currentPlan: { key }, entitlement: { balance } });
      return events.map((type) => type.replace('entitlement.', ''));
    };

    expect(await newsOf(() => user.tokens.consume(100), 'free', '0')).toEqual([
      'access_lost',
      'threshold_reached',
    ]);
    expect(await newsOf(user.buy, 'pro', '1000')).toEqual(['reset', 'access_gained']);
    expect(await newsOf(() => user.tokens.consume(700), 'pro', '300')).toEqual([]);
    expect(await newsOf(user.leave, 'free', '0')).toEqual(['access_lost']);

    const { burnDown } = await user.tokens.read('burnDown { nodes { burns { sourceKind usage } } }');
    expect(burnDown.nodes.flatMap(({ burns }) => burns)).toEqual([
      { sourceKind: 'DEFAULT_PLAN', usage: '100' },
      { sourceKind: 'SUBSCRIPTION', usage: '700' },
      { sourceKind: 'DEFAULT_PLAN', usage: '0' },
    ]);
  });

  test('a stay on it refills no native plan, and takes nothing from one', async () => {
    const user = newcomer(server);
    const subscriber = customerOf(server, user.key, await server.token(user.key));
    await user.tokens.use(130, server.runtime.clock.now());
    await later();
    await subscriber.subscribe('native');
    expect([await user.plan(), await user.tokens.balance()]).toEqual(['native', '1000']);
    await user.tokens.consume(600);
    await later();
    await subscriber.act('Cancel');
    expect(await user.tokens.read('balance overage')).toEqual({ balance: '0', overage: '30' });

    await later();
    await subscriber.subscribe('native');

    expect(await user.tokens.read('balance usage')).toEqual({ balance: '400', usage: '600' });
  });

  test('a scheduled subscription that is deleted takes nothing away', async () => {
    const user = newcomer(server);
    const subscriber = customerOf(server, user.key);
    await subscriber.subscribe('native', { startsAt: iso(server.runtime.clock.now() + HOUR) });
    expect((await user.tokens.read('sources { activeTo }')).sources).toEqual([
      { activeTo: iso(server.runtime.clock.now() + HOUR) },
    ]);
    await subscriber.act('Delete');
    await later();

    expect([await user.plan(), await user.tokens.balance()]).toEqual(['free', '100']);
  });

  test.each([
    ['a cancellation', (now) => ({ cancel_at_period_end: true, ends_at: iso(now + 3 * DAY) })],
    ['grace', (now) => ({ status: 'past_due', past_due_at: iso(now) })],
  ])('it comes back by the clock at the end of %s', async (_, fieldsAt) => {
    const user = newcomer(server);
    await user.buy();
    await user.change(fieldsAt(await later()));
    const state = await server
      .socket(await server.token(user.key))
      .subscribe('subscription { billingState { currentPlan { key } entitlements { featureKey balance } } }');
    expect((await state.take(1))[0].currentPlan).toEqual({ key: 'pro' });

    await wait(server, 3 * DAY);

    await expect
      .poll(() => state.values.at(-1))
      .toEqual({
        currentPlan: { key: 'free' },
        entitlements: [
          { featureKey: 'limits', balance: null },
          { featureKey: 'tokens', balance: '100' },
        ],
      });
    expect(await user.limits.events()).toEqual(['entitlement.access_lost', 'entitlement.access_gained']);
  });

  test('what was spent after a grace ran out stays spent when the subscription ends, in any order', async () => {
    const ago = (days) => iso(server.runtime.clock.now() - days * DAY);
    const lives = [
      { status: 'active', modified_at: ago(6) },
      { status: 'past_due', modified_at: ago(5), past_due_at: ago(5) },
    ];
    const ends = [
      { status: 'canceled', modified_at: ago(0), ended_at: ago(0) },
      { status: 'unpaid', modified_at: ago(0) },
    ];
    const dates = { started_at: ago(6), current_period_start: ago(6), current_period_end: ago(-24) };
    const balanceAfter = async (...copies) => {
      const { key, buyer, tokens } = newcomer(server);
      await tokens.use(60, server.runtime.clock.now() - HOUR);
      for (const fields of copies) {
        const copy = polar.subscription(`sub_${key}`, buyer, { ...dates, ...fields });
        await deliverFrom(server, 'polar', polar.polarEvent('subscription.updated', copy));
      }
      return tokens.balance();
    };

    for (const end of ends) {
      const copies = [...lives, end];
      for (const order of ['012', '021', '102', '120', '201', '210'])
        expect(await balanceAfter(...[...order].map((index) => copies[index])), order).toBe('40');
    }
    // Paid after all, so the usage was the paid plan's.
    expect(await balanceAfter(ends[0], { status: 'active', modified_at: ago(1) }, ...lives)).toBe('100');
  });

  test('a lifetime purchase takes its place, and a late link moves that', async () => {
    const [user, other] = [newcomer(server), newcomer(server)];
    await deliverFrom(
      server,
      'polar',
      polar.polarEvent('order.paid', polar.oneTimeOrder(user.key, user.buyer)),
    );
    const both = async () => [
      await user.plan(),
      await user.tokens.balance(),
      await other.plan(),
      await other.tokens.balance(),
    ];
    expect(await both()).toEqual(['lifetime', null, 'free', '100']);

    await linkAccount(server, `polar:${user.buyer.id}`, other.key);

    expect(await both()).toEqual(['free', '100', 'lifetime', null]);
  });

  test("a provider's free plan leaves it in force, and a paid one that the catalog lacks does not", async () => {
    const planAfter = async (cents) => {
      const user = newcomer(server);
      const item = clerkItem(`item_${user.key}`, clerkPlan(`unlisted_${cents}`, 'Unlisted', cents), NOW);
      const subscription = clerkSubscription(
        `sub_${user.key}`,
        clerkPayer(clerkUser(user.key, NOW)),
        [item],
        NOW,
      );
      await server.deliver(clerkEvent('subscription.created', subscription));
      return [await user.plan(), await user.tokens.balance()];
    };

    expect(await planAfter(0)).toEqual(['free', '100']);
    expect(await planAfter(500)).toEqual([expect.stringContaining('unlisted'), null]);
  });
});

describe('a default plan with a credit pool and a count', () => {
  const cards = (issueAfterReset, limit) => [
    card('credits', { type: 'metered', issueAfterReset }),
    card('projects', { type: 'counted', limit }),
  ];
  let server;
  beforeAll(async () => {
    const plans = [
      free(cards(100, 1)),
      plan('pro', cards(1000, 3), atPolar('prod_pro')),
      plan('unlimited', [card('credits', { type: 'boolean' })], atPolar('prod_all')),
    ];
    const packs = [{ key: 'more', name: 'More', featureKey: 'credits', amount: 50, ...atPolar('prod_life') }];
    server = await startWithCatalog({ ...withCredits(), plans, packs }, WEBHOOK_SECRETS);
  });
  afterAll(() => server.stop());
  const later = () => wait(server, MINUTE);

  function member() {
    const user = newcomer(server);
    const [credits, calls, projects] = ['credits', 'calls', 'projects'].map((key) =>
      entitlementOf(server, key, user.key),
    );
    const order = () =>
      polar.oneTimeOrder(randomUUID(), user.buyer, { created_at: iso(server.runtime.clock.now()) });
    return {
      ...user,
      credits,
      calls,
      projects,
      buyPack: () => deliverFrom(server, 'polar', polar.polarEvent('order.paid', order())),
    };
  }

  test('pays for the spends and events of a key that was never seen, and then a pack does', async () => {
    const { credits, calls, tokens, buyPack } = member();
    const pushed = await watchState(server, calls, 'balance');
    await pushed({ balance: '20' });

    const spends = await Promise.all(Array.from({ length: 8 }, () => calls.consume(3)));
    await tokens.use(1000, server.runtime.clock.now());

    expect(spends.filter(({ allowed }) => allowed)).toHaveLength(6);
    await pushed({ balance: '0' });
    expect(await credits.events()).toEqual(['entitlement.access_lost']);
    await later();
    await buyPack();
    await pushed({ balance: '10' });
    expect([(await calls.consume(11)).allowed, (await calls.consume(10)).allowed]).toEqual([false, true]);
  });

  test('holds a reservation through a change of plan, and frees one that expires', async () => {
    const user = member();
    const held = await user.calls.reserve(12);
    expect([held.allowed, (await user.calls.reserve(9)).allowed]).toEqual([true, false]);
    await later();
    await user.buy();
    expect(await user.credits.read('balance reserved')).toEqual({ balance: '940', reserved: '60' });
    await later();
    await user.leave();
    await user.calls.settle(held, 10);
    await user.calls.reserve(10);
    expect(await user.credits.read('balance usage reserved')).toEqual({
      balance: '0',
      usage: '50',
      reserved: '50',
    });

    await wait(server, HOUR);

    expect(await user.credits.read('balance reserved')).toEqual({ balance: '50', reserved: '0' });
    expect((await user.credits.events()).slice(-2)).toEqual([
      'entitlement.access_lost',
      'entitlement.access_gained',
    ]);
  });

  test('keeps the items of a customer who comes back to it, and refuses new ones', async () => {
    const user = member();
    const allowed = async (...keys) =>
      (await Promise.all(keys.map((key) => user.projects.allocate(key)))).filter(({ allowed }) => allowed)
        .length;
    expect(await allowed('a', 'b')).toBe(1);
    await later();
    await user.buy();
    expect(await allowed('c', 'd', 'e')).toBe(2);
    await later();

    await user.leave();

    expect(await allowed('f')).toBe(0);
    expect(await user.projects.read('usage overage totalAvailable')).toEqual({
      usage: '3',
      overage: '2',
      totalAvailable: '1',
    });
    expect(await user.projects.events()).toEqual([
      'entitlement.access_lost',
      'entitlement.access_gained',
      'entitlement.access_lost',
      'entitlement.updated',
    ]);
  });

  test('a pack sets no limit on a plan that has none', async () => {
    const user = member();
    await user.buyPack();
    await later();
    await user.buy({ product_id: 'prod_all', product: polar.product('prod_all') });

    expect((await user.calls.consume(500)).allowed).toBe(true);
  });
});

describe('a change to the default plan', () => {
  test('applies from when it is published, and rewrites no past period', async () => {
    const server = await startServer(WEBHOOK_SECRETS);
    await applyCatalog(server, FEATURES);
    const { tokens } = newcomer(server);
    await tokens.use(999, NOW);
    await wait(server, DAY);
    await applyCatalog(server, { plans: [free()] });
    await tokens.grant(500);
    await tokens.use(150, server.runtime.clock.now());
    await wait(server, 40 * DAY);
    await tokens.consume(40);
    const balanceWith = async (...cards) => {
      await wait(server, HOUR);
      await applyCatalog(server, { plans: [free(cards)] });
      return tokens.balance();
    };
    expect(await tokens.balance()).toBe('510');

    expect([
      await balanceWith(tokensCard(10)),
      await balanceWith(limits),
      await balanceWith(tokensCard(200)),
    ]).toEqual(['450', null, '610']);

    // Late usage replays the first month, with the allowance that it had.
    await tokens.use(1, NOW + 2 * DAY);
    expect(await tokens.balance()).toBe('609');
  });

  test('holds in the very instant of a checkpoint, and after years without usage', async () => {
    const server = await startServer();
    const daily = (amount) => ({ plans: [free([tokensCard(amount, { usagePeriod: 'P1W' })])] });
    await applyCatalog(server, { ...FEATURES, ...daily(100) });
    const [{ tokens }, idle] = [newcomer(server), newcomer(server).tokens];
    await tokens.consume(30);
    await server.settle();
    await applyCatalog(server, daily(50));
    expect((await tokens.consume(5)).entitlement.balance).toBe('15');

    await server.advanceClock(Date.parse('2029-01-03T12:00:00Z'));
    await idle.use(8, Date.parse('2028-12-31T23:59:59.999Z'));
    await idle.use(3, Date.parse('2029-01-01T00:00:00Z'));

    const week = { from: '2029-01-01T00:00:00.000Z', to: '2029-01-08T00:00:00.000Z' };
    expect(await idle.read()).toMatchObject({ balance: '47', currentUsagePeriod: week });
    const { balanceHistory } = await idle.read(
      'balanceHistory(from: "2028-12-31T00:00:00Z") { nodes { balanceAtEnd } }',
    );
    expect(balanceHistory.nodes.map(({ balanceAtEnd }) => balanceAtEnd)).toEqual(['42', '47', '47', '47']);
  });

  test('reads and writes nothing of any customer', async () => {
    const server = await startServer(WEBHOOK_SECRETS);
    await applyCatalog(server, {
      ...FEATURES,
      plans: [...PLANS.slice(1), free(undefined, { default: false })],
    });
    const [leaver, spender] = [newcomer(server), newcomer(server)];
    await leaver.buy({ cancel_at_period_end: true, ends_at: iso(NOW + DAY) });
    const statementsFor = async (amount) => {
      await server.settle();
      const spies = [
        vi.spyOn(Reader.prototype, 'run'),
        vi.spyOn(Transaction.prototype, 'run'),
        vi.spyOn(Transaction.prototype, 'sendRows'),
      ];
      await applyCatalog(server, { plans: [free([tokensCard(amount)])] });
      await server.settle();
      const texts = spies.flatMap((spy) => spy.mock.calls.map(([{ text, name }]) => text ?? name));
      for (const spy of spies) spy.mockRestore();
      expect(texts).toContain('plans');
      return texts.filter((text) =>
        /entitlement|subscriptions|purchases|customers|holdings|usage_/.test(text),
      );
    };

    expect(await statementsFor(50)).toEqual([]);
    await spender.tokens.consume(20);
    expect(await statementsFor(100)).toEqual([]);

    await wait(server, DAY);
    expect([await leaver.tokens.balance(), await spender.tokens.balance()]).toEqual(['100', '80']);
  });

  test('reaches open streams when it begins, changes and ends', async () => {
    const server = await startServer();
    await applyCatalog(server, FEATURES);
    const state = await server
      .socket(await server.token(newcomer(server).key))
      .subscribe('subscription { billingState { currentPlan { key } entitlements { balance } } }');
    await state.take(1);

    for (const [index, plan] of [
      free([tokensCard(50)]),
      free([tokensCard(70)]),
      free([tokensCard(70)], { default: false }),
    ].entries()) {
      await applyCatalog(server, { plans: [plan] });
      await state.take(index + 2);
    }

    const none = { currentPlan: null, entitlements: [] };
    const onFree = (balance) => ({ currentPlan: { key: 'free' }, entitlements: [{ balance }] });
    expect(state.values).toEqual([none, onFree('50'), onFree('70'), none]);
  });

  test('adds nothing to the subscribers of a database from 0.1.0', async () => {
    const DATABASE_URL = await sqlite.restore(
      gunzipSync(readFileSync('test/releases/0.1.0/tollgraph.db.gz')),
    );
    const server = await startServer({ ...WEBHOOK_SECRETS, DATABASE_URL });
    const gift = card('gift', { type: 'boolean' });
    await applyCatalog(server, {
      features: [{ key: 'gift', name: 'Gift' }],
      plans: [{ ...free([gift]), key: 'for_all' }],
    });

    const { customers } = await server.query(`{ customers(first: 100) { nodes {
      entitlement(featureKey: "gift") { hasAccess } subscriptions { nodes { grantsAccess } }
    } } }`);
    const pairs = customers.nodes.map(({ entitlement, subscriptions }) =>
      [subscriptions.nodes.some(({ grantsAccess }) => grantsAccess), entitlement.hasAccess].join(),
    );
    expect([...new Set(pairs)].sort()).toEqual(['false,true', 'true,false']);
  });
});
