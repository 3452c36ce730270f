import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import { mirroredSources } from '../../subgraphs/billing/entitlements/sources/mirrored.js';
import { applyCatalog } from '../catalog/support.js';
import { clerkEvent, clerkItem, clerkPlan, company, EARLIER } from '../support/clerk.js';
import { NOW } from '../support/server.js';
import { card, entitlementOf, iso, plan, startWithCatalog, tokensCard, wait } from './support.js';

const sso = card('sso', { type: 'boolean' });
const plans = [
  plan('pro', [tokensCard(1000), sso, card('limits', { type: 'static', config: { projects: 10 } })]),
  plan('small', [tokensCard(100)]),
];
const RENEWAL = EARLIER + 30 * DAY;

async function start(document = { plans }) {
  const server = await startWithCatalog(document);
  onTestFinished(() => server.stop());
  const subscriber = (name) => ({
    ...company(name),
    tokens: entitlementOf(server, 'tokens', `org_${name}`),
    sso: entitlementOf(server, 'sso', `org_${name}`),
  });
  return { server, subscriber, acme: subscriber('acme') };
}

const renewal = (subscriber, fields) =>
  subscriber.itemEvent('updated', RENEWAL, {
    period_start: RENEWAL,
    period_end: RENEWAL + 31 * DAY,
    ...fields,
  });

test("a subscription gives its plan's entitlements, dated by the provider's period", async () => {
  const { server, acme } = await start();
  await acme.tokens.use(1, EARLIER - 1);
  await acme.tokens.use(300, EARLIER);
  await server.deliver(...acme.history);

  const { viewer } = await server.query(
    `{ viewer { customer { entitlements {
      featureKey hasAccess balance config currentUsagePeriod { from to } sources { kind provider subscription { id } }
    } } } }`,
    {},
    await server.token(acme.member.id, { organizationId: 'org_acme' }),
  );
  const sources = [{ kind: 'SUBSCRIPTION', provider: 'CLERK', subscription: { id: 'clerk:csub_acme' } }];
  expect(viewer.customer.entitlements).toMatchObject([
    { featureKey: 'limits', hasAccess: true, config: { projects: 10 }, sources },
    { featureKey: 'sso', hasAccess: true, sources },
    {
      featureKey: 'tokens',
      balance: '700',
      currentUsagePeriod: { from: iso(EARLIER), to: iso(RENEWAL) },
      sources,
    },
  ]);
});

test('a renewal gives the same balance whether it is heard on time, late or first', async () => {
  const { server, subscriber } = await start();
  const [onTime, late, reversed] = ['on_time', 'late', 'reversed'].map(subscriber);
  await server.deliver(...onTime.billing, ...late.billing);
  await server.advanceClock(RENEWAL);
  await server.deliver(renewal(onTime));
  await wait(server, 2 * DAY);
  for (const { tokens } of [onTime, late, reversed]) {
    await tokens.use(900, RENEWAL - 1);
    await tokens.use(250, RENEWAL + HOUR);
  }
  expect(await late.tokens.balance()).toBe('750');

  await server.deliver(renewal(late), renewal(reversed), ...reversed.billing);
  for (const { tokens } of [onTime, late, reversed]) {
    expect(await tokens.read()).toMatchObject({
      balance: '750',
      currentUsagePeriod: { from: iso(RENEWAL), to: iso(RENEWAL + 31 * DAY) },
    });
  }
  expect(await onTime.tokens.events()).toEqual(['entitlement.access_gained', 'entitlement.reset']);
});

test.each([
  ['a month that was clamped to February 28', 'month', '2026-02-28', '2026-03-31', '2026-03-31'],
  ['a year, with a monthly allowance', 'annual', '2025-12-31', '2026-12-31', '2026-03-31'],
])('the usage period follows %s', async (_, interval, from, to, nextReset) => {
  const { server, acme } = await start();
  const period = {
    interval,
    created_at: Date.parse(from),
    period_start: Date.parse(from),
    period_end: Date.parse(to),
  };
  await server.deliver(acme.itemEvent('active', NOW, period));
  expect((await acme.tokens.read()).currentUsagePeriod).toEqual({
    from: iso('2026-02-28'),
    to: iso(nextReset),
  });
});

describe('access', () => {
  test('ends with a scheduled cancellation, with no further webhook', async () => {
    const { server, acme } = await start();
    await server.deliver(...acme.billing, acme.itemEvent('canceled', NOW, { status: 'canceled' }));
    await server.advanceClock(RENEWAL - 1);
    expect(await acme.sso.read()).toMatchObject({ hasAccess: true });
    await server.advanceClock(RENEWAL);
    expect(await acme.tokens.read()).toMatchObject({ hasAccess: false, type: null, balance: null });
    expect((await acme.sso.events()).at(-1)).toBe('entitlement.access_lost');
  });

  test('lapses after the past-due grace, and comes back with the balance it had', async () => {
    const { server, acme } = await start();
    await server.deliver(
      ...acme.billing,
      acme.itemEvent('pastDue', NOW, { status: 'past_due', past_due_at: NOW }),
    );
    await acme.tokens.use(400);
    await server.advanceClock(NOW + 3 * DAY - 1);
    expect(await acme.tokens.read()).toMatchObject({ hasAccess: true });
    await server.advanceClock(NOW + 3 * DAY);
    expect(await acme.tokens.consume(1)).toMatchObject({ allowed: false });

    await server.deliver(acme.itemEvent('active', await wait(server, DAY)));
    expect(await acme.tokens.read()).toMatchObject({ hasAccess: true, balance: '600' });
  });

  test.each(['incomplete', 'upcoming', 'abandoned'])('is not given by an item that is %s', async (status) => {
    const { server, acme } = await start();
    await server.deliver(acme.itemEvent('updated', NOW, { status }));
    expect(await acme.sso.read()).toMatchObject({ hasAccess: false });
  });

  test("follows the plan's first phase in the provider's trial, and its last afterwards", async () => {
    const phases = [
      { key: 'trial', name: 'Trial', duration: 'P1W', rateCards: [tokensCard(10)] },
      { key: 'paid', name: 'Paid', rateCards: [tokensCard(1000)] },
    ];
    const { server, acme } = await start({ plans: [plan('pro', [], { phases })] });
    await server.deliver(acme.itemEvent('active', EARLIER, { is_free_trial: true, period_end: NOW + DAY }));
    await acme.tokens.use(4);
    expect(await acme.tokens.read()).toMatchObject({
      balance: '6',
      currentUsagePeriod: { to: iso(NOW + DAY) },
    });

    const paidAt = await wait(server, DAY);
    await server.deliver(
      acme.itemEvent('active', paidAt, { period_start: paidAt, period_end: paidAt + 31 * DAY }),
    );
    expect(await acme.tokens.balance()).toBe('1000');
  });
});

test('sources add up: the oldest sets the period, and one that ends leaves the rest', async () => {
  const { server, acme } = await start();
  await server.deliver(...acme.billing);
  await acme.sso.create({ type: 'BOOLEAN' });
  expect(await acme.tokens.create({ issueAfterReset: 50, usagePeriod: { interval: 'P1D' } })).toMatchObject({
    balance: '1050',
    currentUsagePeriod: { to: iso(RENEWAL) },
  });
  const limits = entitlementOf(server, 'limits', 'org_acme');
  expect(await limits.create({ type: 'STATIC', config: { projects: 99 } })).toMatchObject({
    config: { projects: 99 },
  });

  await server.deliver(acme.itemEvent('ended', await wait(server, HOUR), { status: 'ended' }));
  expect(await acme.sso.read('hasAccess sources { kind }')).toEqual({
    hasAccess: true,
    sources: [{ kind: 'MANUAL' }],
  });
  expect(await acme.tokens.read()).toMatchObject({
    balance: '50',
    currentUsagePeriod: { to: iso(NOW + DAY) },
  });
});

describe('a top-up', () => {
  test("is allowed on a subscription's entitlement, and outlives a change of plan", async () => {
    const { server, acme } = await start();
    await server.deliver(...acme.billing);
    await acme.tokens.grant(500);
    await acme.tokens.use(1200);
    expect(await acme.tokens.balance()).toBe('300');

    const at = await wait(server, DAY);
    const small = clerkItem('csub_item_small', clerkPlan('small', 'Small', 500), at);
    await server.deliver(
      acme.itemEvent('ended', at, { status: 'ended' }),
      clerkEvent('subscriptionItem.active', {
        ...small,
        subscription_id: acme.subscription.id,
        payer: acme.payer,
      }),
    );
    expect(await acme.tokens.read()).toMatchObject({ balance: '400', usage: '0' });
    expect(await acme.tokens.grantBalances()).toEqual(['300']);
  });

  test('is not charged for closed periods when the same item moves to a smaller plan', async () => {
    const { server, acme } = await start();
    await server.deliver(...acme.billing);
    await acme.tokens.grant(500);
    await acme.tokens.use(900);
    await server.advanceClock(RENEWAL + DAY);
    await server.deliver(renewal(acme, { plan: clerkPlan('small', 'Small', 500) }));
    expect(await acme.tokens.balance()).toBe('600');
  });
});

test('a change to the catalog reaches existing subscribers', async () => {
  const { server, subscriber } = await start({});
  const subscribers = Array.from({ length: 102 }, (_, index) => subscriber(`n${1000 + index}`));
  await Promise.all(subscribers.map((each) => server.postClerk(each.itemEvent('active', EARLIER))));
  const last = subscribers.at(-1);
  await last.tokens.use(300);
  await server.settle();
  expect(await last.sso.read()).toMatchObject({ hasAccess: false });

  await applyCatalog(server, { plans: [plan('pro', [tokensCard(1000), sso])] });
  expect(await last.tokens.balance()).toBe('700');

  await wait(server, DAY);
  await applyCatalog(server, { plans: [plan('pro', [tokensCard(2000)])] });
  expect(await last.tokens.balance()).toBe('1700');
  expect(await subscribers[0].sso.events()).toEqual(['entitlement.access_gained', 'entitlement.access_lost']);
});

test('a change to the catalog that billing was not told of reaches subscribers in the background', async () => {
  const { server, acme } = await start({});
  await server.deliver(...acme.billing);
  const { peers } = server.runtimeOf('catalog');
  vi.spyOn(peers, 'request').mockRejectedValueOnce(new Error('Billing is down.'));
  await applyCatalog(server, { plans });
  await server.settle();
  expect(await acme.tokens.balance()).toBe('1000');
});

test('an item that replaces another adds no allowance to closed periods', () => {
  const life = (from, to) => ({ status: 'ACTIVE', startedAt: 0, endsAt: null, currentPeriod: { from, to } });
  const follow = (id, period, held) =>
    mirroredSources({ ...period, items: [{ id, lifecycle: null, billingCadence: 'P1M' }] }, held, {
      now: period.currentPeriod.from + DAY,
      planOf: () => ({
        billingCadence: 'P1M',
        phases: [{ rateCards: [card('tokens', { type: 'METERED', issueAfterReset: '100' })] }],
      }),
    });
  const sources = follow('new', life(31 * DAY, 59 * DAY), follow('old', life(0, 31 * DAY), []));
  expect(sources).toMatchObject([
    { itemId: 'old', from: 0, to: 31 * DAY },
    { itemId: 'new', from: 31 * DAY },
  ]);
});

test('a delivery is applied while the catalog is down, and its entitlements follow', async () => {
  const { server, acme } = await start();
  await server.settle();
  const { peers } = server.runtimeOf('billing');
  const outage = vi.spyOn(peers, 'request').mockRejectedValue(new Error('The catalog is down.'));
  // The change empties billing's copy of the catalog.
  await applyCatalog(server, { features: [{ key: 'other', name: 'Other' }] });
  await server.postClerk(acme.billing[0]);
  await expect.poll(async () => (await server.deliveries())[0].status).toBe('APPLIED');
  expect(await acme.sso.read()).toMatchObject({ hasAccess: false });

  outage.mockRestore();
  await expect.poll(() => acme.sso.read()).toMatchObject({ hasAccess: true });
});
