import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { DAY, HOUR, MINUTE } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { addRule, startChannel, ON_LOOPBACK } from '../notifications/support.js';
import { customerOf, fee, report } from '../subscriptions/support.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import {
  card,
  CREATE,
  entitlementOf,
  GRANT,
  iso,
  plan,
  startWithCatalog,
  wait,
  watchState,
  withCredits,
} from './support.js';

const creditsCard = (issueAfterReset, fields) =>
  card('credits', { type: 'metered', issueAfterReset, ...fields });
const overageCard = {
  ...creditsCard(100, { isSoftLimit: true }),
  billingCadence: 'P1M',
  billsOverageOnly: true,
  price: { type: 'unit', amount: '0.10' },
};

let server;
beforeAll(async () => {
  const plans = [plan('pro', [creditsCard(100)]), plan('overage', [overageCard])];
  server = await startWithCatalog({ ...withCredits(), plans }, ON_LOOPBACK);
});
afterAll(() => server.stop());

const FIGURES = 'hasAccess balance reserved usage overage totalAvailable';
const now = () => server.runtime.clock.now();

function poolOf(customerKey, on = server) {
  const credits = entitlementOf(on, 'credits', customerKey);
  const [calls, tokens] = ['calls', 'tokens'].map((key) => entitlementOf(on, key, credits.customerKey));
  return { credits, calls, tokens };
}

async function pool(issueAfterReset, fields, on = server) {
  const features = poolOf(undefined, on);
  await features.credits.create({ issueAfterReset, ...fields });
  return features;
}

async function changeCosts(costs) {
  await wait(server, MINUTE);
  await applyCatalog(server, withCredits(costs));
  onTestFinished(async () => {
    await wait(server, MINUTE);
    await applyCatalog(server, withCredits());
  });
}

test('a mirrored subscription pays for events, spends and holds, each in its own units', async () => {
  const acme = company('acme');
  await server.deliver(...acme.history);
  const { credits, calls, tokens } = poolOf('org_acme');
  await calls.use();
  await tokens.use(150);
  expect(await calls.consume(2)).toMatchObject({ allowed: true, entitlement: { balance: '16', usage: '3' } });
  const held = await tokens.reserve(1000);
  expect(await credits.read(FIGURES)).toMatchObject({ balance: '73.5', reserved: '10', usage: '16.5' });
  expect(await calls.read(`${FIGURES} cost creditPool { featureKey }`)).toEqual({
    hasAccess: true,
    balance: '14',
    reserved: '2',
    usage: '3',
    overage: '0',
    totalAvailable: '20',
    cost: '5',
    creditPool: { featureKey: 'credits' },
  });
  expect(await tokens.settle(held, 1)).toMatchObject({ entitlement: { balance: '8349', usage: '151' } });

  await server.settle();
  const { customer } = await server.query(`{ customer(key: "org_acme") {
    entitlements { featureKey balance usage }
    credits: usage(featureKey: "credits") { total }
    calls: usage(featureKey: "calls") { total }
  } }`);
  expect(customer).toEqual({
    entitlements: [
      { featureKey: 'calls', balance: '16', usage: '3' },
      { featureKey: 'credits', balance: '83.49', usage: '16.51' },
      { featureKey: 'tokens', balance: '8349', usage: '151' },
    ],
    credits: { total: '16.51' },
    calls: { total: '3' },
  });
  expect(await credits.read('burnDown { nodes { usage } }')).toEqual({
    burnDown: { nodes: [{ usage: '16.51' }] },
  });
  expect(await calls.read('burnDown { nodes { usage } }')).toEqual({ burnDown: null });
});

test('a feature has access while the pool covers one more of it', async () => {
  const { credits, calls, tokens } = await pool(9);
  const becomes = await watchState(server, calls, 'hasAccess balance');
  await becomes({ hasAccess: true, balance: '1' });
  await tokens.use(401);
  await becomes({ hasAccess: false, balance: '0' });
  expect(await calls.consume(1)).toMatchObject({ allowed: false });
  expect(await tokens.consume('498.5')).toMatchObject({ allowed: true, entitlement: { hasAccess: false } });
  expect(await credits.consume('0.005')).toMatchObject({ allowed: true, entitlement: { balance: '0' } });
  await credits.grant(5);
  await becomes({ hasAccess: true, balance: '1' });
  expect(await entitlementOf(server, 'calls').read('hasAccess cost')).toEqual({
    hasAccess: false,
    cost: null,
  });
});

test('usage keeps the cost of its own time, however late it comes, and a new cost is pushed', async () => {
  const { credits, calls, tokens } = await pool(100);
  const before = now();
  await calls.use();
  await calls.consume(1);
  const held = await calls.reserve(2);
  const becomes = await watchState(server, calls, 'balance cost');
  await becomes({ balance: '16', cost: '5' });
  await changeCosts({ calls: 10 });
  await becomes({ balance: '8', cost: '10' });
  expect(await credits.read(FIGURES)).toMatchObject({ usage: '10', reserved: '10' });

  await calls.use(1, before);
  await tokens.use(100, before);
  await calls.use();
  await tokens.use(100);
  await calls.settle(held, 1);
  expect(await credits.read(FIGURES)).toMatchObject({ usage: '36', reserved: '0' });
  expect(await tokens.read()).toMatchObject({ type: null, hasAccess: false });
});

test('an event at the very instant of a new cost has that cost, and a spend keeps the one that allowed it', async () => {
  await wait(server, MINUTE);
  const { credits, calls } = await pool(100);
  await calls.use();
  await calls.consume(1);
  await server.settle();
  await applyCatalog(server, withCredits({ calls: 7, tokens: '0.01' }));
  const { usage } = await credits.read();
  await applyCatalog(server, withCredits());
  expect(usage).toBe('12');
});

test('late usage corrects what rolled over, and usage ahead counts when its time comes', async () => {
  const { credits, calls, tokens } = await pool(10, { usagePeriod: { interval: 'PT1H' } });
  const start = now();
  await credits.grant(20, { priority: 2 });
  await wait(server, HOUR);
  await tokens.use(1500, start);
  await calls.use(1, now() + MINUTE);
  await server.settle();
  expect(await tokens.read()).toMatchObject({ balance: '2500', usage: '0' });
  await wait(server, MINUTE);
  expect(await calls.read()).toMatchObject({ balance: '4', usage: '1' });
  await credits.delete();
});

test('overage is invoiced in credits, less a top-up, and so is late usage', async () => {
  const { credits, calls, tokens } = poolOf();
  const customer = customerOf(server, credits.customerKey);
  await customer.subscribe('overage');
  const start = now();
  await credits.grant(20);
  await calls.consume(30);
  await tokens.use(5000);
  await wait(server, 32 * DAY);
  expect((await customer.lastInvoice()).lines).toMatchObject([
    { name: 'credits', quantity: '200', total: '8.00' },
  ]);
  await calls.use(1, start + HOUR);
  await wait(server, 32 * DAY);
  expect((await customer.lastInvoice()).total).toBe('0.50');
});

test('thresholds and events are those of the pool', async () => {
  const channel = await startChannel(server);
  const thresholds = [{ type: 'USAGE_PERCENTAGE', value: 80 }];
  await addRule(server, 'BALANCE_THRESHOLD', [channel], { thresholds, featureKeys: ['credits'] });
  const { credits, calls, tokens } = await pool(100);
  await calls.consume(15);
  expect(await channel.queued()).toEqual([]);
  await tokens.use(2500);
  expect(await channel.queued()).toMatchObject([
    { data: { entitlement: { featureKey: 'credits', usage: '100' } } },
  ]);
  expect(await credits.events()).toContain('entitlement.access_lost');
});

test('a hold reaches no balance threshold, and its settlement does', async () => {
  const channel = await startChannel(server);
  const { credits, calls } = await pool(100);
  const thresholds = [{ type: 'BALANCE_VALUE', value: 50 }];
  await addRule(server, 'BALANCE_THRESHOLD', [channel], { thresholds, featureKeys: ['credits'] });
  const held = await calls.reserve(19);
  expect([await credits.balance(), await channel.queued()]).toEqual(['5', []]);
  await calls.settle(held, 10);
  expect(await channel.queued()).toMatchObject([{ data: { entitlement: { balance: '50' } } }]);
});

test('a rule that names a feature watches the pool in its units', async () => {
  const channel = await startChannel(server);
  const { calls, tokens } = await pool(100);
  const thresholds = [{ type: 'BALANCE_VALUE', value: 4 }];
  await addRule(server, 'BALANCE_THRESHOLD', [channel], { thresholds, featureKeys: ['calls'] });
  await calls.consume(15);
  await calls.reserve(2);
  expect(await channel.queued()).toEqual([]);
  await tokens.use(1);
  expect(await channel.queued()).toMatchObject([
    { data: { entitlement: { featureKey: 'calls', usage: '15', balance: '2' } } },
  ]);
});

test('a reset rule that names a feature is sent when its pool resets, in its units', async () => {
  const channel = await startChannel(server);
  const { credits, calls } = await pool(100, { usagePeriod: { interval: 'PT1H' } });
  await addRule(server, 'ENTITLEMENT_RESET', [channel], { featureKeys: ['calls'] });
  await calls.consume(3);
  await wait(server, MINUTE);
  await credits.reset();
  await wait(server, HOUR);
  const sent = (await channel.queued()).filter(({ data }) => data.customer.key === calls.customerKey);
  expect(sent).toMatchObject(
    Array(2).fill({
      type: 'entitlement.reset',
      data: { entitlement: { featureKey: 'calls', balance: '20', usage: '0' } },
    }),
  );
  await credits.delete();
});

const visitsCard = {
  ...overageCard,
  ...card('visits', { type: 'metered', issueAfterReset: 1, isSoftLimit: true }),
};
const VISITS = {
  meters: [{ slug: 'visits', eventType: 'visits', aggregation: 'COUNT' }],
  features: [{ key: 'visits', name: 'Visits', meterSlug: 'visits' }],
};

test('the pool pays for nothing of a feature until an allowance from before it ends', async () => {
  await applyCatalog(server, VISITS);
  const own = entitlementOf(server, 'visits');
  await own.create({ issueAfterReset: 5 });
  await changeCosts({ calls: 5, tokens: '0.01', visits: 2 });
  const { credits, calls } = poolOf(own.customerKey);
  await credits.create({ issueAfterReset: 100 });
  const during = now();
  await own.use();
  await calls.use();
  await own.settle(await own.reserve(2), 1);
  expect(await own.consume(3)).toMatchObject({ allowed: true, entitlement: { hasAccess: false } });
  expect([(await own.consume(1)).allowed, (await own.reserve(1)).allowed]).toEqual([false, false]);
  expect(await own.read()).toMatchObject({ hasAccess: false, balance: '0', usage: '5' });
  expect(await credits.balance()).toBe('95');

  await wait(server, MINUTE);
  await own.use();
  await server.settle();
  // It ends in the instant of that event, which is then the pool's.
  await own.delete();
  expect(await credits.balance()).toBe('93');
  await own.use(1, during);
  await own.consume(3);
  expect(await credits.balance()).toBe('87');
  expect(await own.read()).toMatchObject({ balance: '43', usage: '4' });
});

test("an event is invoiced once, under an old version's allowance and not in credits too", async () => {
  const allCredits = { ...overageCard, ...creditsCard(0, { isSoftLimit: true }) };
  await applyCatalog(server, { ...VISITS, plans: [plan('old', [visitsCard, allCredits])] });
  const { credits, calls } = poolOf();
  const visits = entitlementOf(server, 'visits', credits.customerKey);
  const customer = customerOf(server, credits.customerKey);
  await customer.subscribe('old');
  await wait(server, MINUTE);
  await applyCatalog(server, { plans: [plan('old', [allCredits])] });
  await changeCosts({ calls: 5, tokens: '0.01', visits: 2 });
  for (const each of [visits, visits, visits, calls]) await each.use();
  await wait(server, 32 * DAY);
  const { lines } = await customer.lastInvoice();
  expect(Object.fromEntries(lines.map(({ name, total }) => [name, total]))).toEqual({
    visits: '0.20',
    credits: '0.50',
  });
});

test('while an old version has lapsed, a spend is paid in credits and an event is invoiced, each once', async () => {
  await applyCatalog(server, { ...VISITS, plans: [plan('unpaid', [fee(10), visitsCard])] });
  const { credits } = await pool(100);
  const visits = entitlementOf(server, 'visits', credits.customerKey);
  const customer = customerOf(server, credits.customerKey);
  await customer.subscribe('unpaid');
  const invoice = await customer.lastInvoice();
  await report(server, invoice, 'PAYMENT_FAILED');
  await wait(server, 4 * DAY);
  await applyCatalog(server, { plans: [plan('unpaid', [fee(10)])] });
  await changeCosts({ calls: 5, tokens: '0.01', visits: 2 });
  expect((await visits.consume(10)).allowed).toBe(true);
  for (const each of [visits, visits]) await each.use();
  await report(server, invoice, 'PAID');
  expect(await credits.balance()).toBe('80');
  await wait(server, 28 * DAY);
  expect((await customer.lastInvoice()).total).toBe('10.10');
});

test('a feature that a pool pays for takes no allowance or grant of its own', async () => {
  const { calls } = await pool(10);
  expect(await calls.refusal(CREATE, { type: 'METERED' })).toEqual(['INVALID featureKey']);
  expect(await calls.refusal(GRANT, { amount: 1, expiresAt: iso(now() + DAY) })).toEqual([
    'INVALID featureKey',
  ]);
});

test("a portal token sees a pool's quantities only if it may see all the meters behind them", async () => {
  const { credits, calls, tokens } = await pool(10);
  const token = await portalToken(server, credits.customerKey, { meterSlugs: ['calls'] });
  const balances = [credits, calls, tokens].map(async (each) => (await each.read('balance', token)).balance);
  expect(await Promise.all(balances)).toEqual([null, '2', null]);
  const all = await portalToken(server, credits.customerKey, { meterSlugs: ['calls', 'tokens', 'visits'] });
  expect(await credits.read('balance', all)).toEqual({ balance: '10' });
});
