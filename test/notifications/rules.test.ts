import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { entitlementOf, startWithCatalog, wait } from '../entitlements/support.js';
import { refusals } from '../keys/support.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import {
  addCustomer,
  addRule,
  byId,
  CREATE_RULE,
  ON_LOOPBACK,
  startChannel,
  UPDATE_RULE,
} from './support.js';

let server;

beforeAll(async () => {
  server = await startWithCatalog({}, ON_LOOPBACK);
});

afterAll(() => server.stop());

const percent = (value) => ({ type: 'USAGE_PERCENTAGE', value });

async function allowance(featureKey = 'tokens') {
  const entitlement = entitlementOf(server, featureKey);
  await entitlement.create({ issueAfterReset: 100, usagePeriod: { interval: 'P1D' } });
  return entitlement;
}

/** Gives a function that tells which thresholds have been queued since it was last called. */
function thresholdNews(channel) {
  let seen = 0;
  return async () => {
    const fresh = (await channel.queued()).slice(seen);
    seen += fresh.length;
    return fresh.map(({ data: { threshold } }) => `${threshold.type} ${threshold.value}`);
  };
}

test('each kind of threshold is sent at equality, once a period', async () => {
  const channel = await startChannel(server);
  const thresholds = [
    percent(50),
    { type: 'USAGE_VALUE', value: 70 },
    percent(100),
    { type: 'BALANCE_VALUE', value: 10 },
  ];
  await addRule(server, 'BALANCE_THRESHOLD', [channel], { thresholds });
  const tokens = await allowance();
  const news = thresholdNews(channel);
  const afterUsing = (amount) => tokens.use(amount).then(news);

  expect(await afterUsing(49)).toEqual([]);
  expect(await afterUsing(1)).toEqual(['USAGE_PERCENTAGE 50']);
  expect(await afterUsing(1)).toEqual([]);
  expect(await afterUsing(19)).toEqual(['USAGE_VALUE 70']);
  expect(await tokens.consume(20).then(news)).toEqual(['BALANCE_VALUE 10']);
  expect(await afterUsing(10)).toEqual(['USAGE_PERCENTAGE 100']);
  await wait(server, 1);
  expect(await tokens.grant(20).then(news)).toEqual([]);
  expect(await afterUsing(20)).toEqual([]);

  await wait(server, DAY);
  expect(await afterUsing(100)).toEqual(['USAGE_PERCENTAGE 100', 'BALANCE_VALUE 10']);
  expect(await tokens.grant(20).then(news)).toEqual([]);
  expect((await channel.take(1))[0]).toEqual({
    id: channel.requests[0].headers['webhook-id'],
    type: 'entitlement.threshold_reached',
    timestamp: '2026-03-01T00:00:00.000Z',
    isTest: false,
    data: {
      provider: 'NATIVE',
      customer: { key: tokens.customerKey },
      threshold: { type: 'USAGE_PERCENTAGE', value: '50' },
      entitlement: {
        featureKey: 'tokens',
        type: 'METERED',
        hasAccess: true,
        balance: '50',
        usage: '50',
        overage: '0',
        totalAvailable: '100',
        currentUsagePeriod: { from: '2026-03-01T00:00:00.000Z', to: '2026-03-02T00:00:00.000Z' },
      },
    },
  });
});

test('a threshold reaches billingEvents once, with no channel, and only for watched features', async () => {
  for (const name of ['first', 'second'])
    await addRule(server, 'BALANCE_THRESHOLD', [], {
      name,
      thresholds: [percent(1), percent(80)],
      featureKeys: ['tokens'],
    });
  const [tokens, calls] = [await allowance(), await allowance('calls')];
  const watch = async (options) =>
    server
      .socket(await portalToken(server, tokens.customerKey, options))
      .subscribe(
        'subscription { billingEvents(types: ["entitlement.threshold_reached"]) { threshold { type value } entitlement { balance } } }',
      );
  const [events, limited] = [await watch(), await watch({ meterSlugs: ['calls'] })];

  await calls.use(1);
  await tokens.use(85);

  expect(await events.take(1)).toEqual([{ threshold: percent('80'), entitlement: { balance: '15' } }]);
  expect(await limited.take(1)).toEqual([{ threshold: null, entitlement: { balance: null } }]);
  expect((await tokens.events()).filter((type) => type.includes('threshold'))).toHaveLength(1);
  expect(await calls.events()).not.toContain('entitlement.threshold_reached');
});

test('resets are sent, by hand and by time', async () => {
  const channel = await startChannel(server);
  await addRule(server, 'ENTITLEMENT_RESET', [channel], { featureKeys: ['visitors'] });
  const visitors = await allowance('visitors');

  await wait(server, 1000);
  await visitors.reset();
  await wait(server, DAY);

  expect(
    (await channel.queued()).map(({ type, data }) => [type, data.customer.key, data.entitlement.balance]),
  ).toEqual(Array(2).fill(['entitlement.reset', visitors.customerKey, '100']));
});

test("a provider's invoices and subscriptions go out in our one format, each to the rules that want them", async () => {
  const [created, updated, forwarded] = [
    await startChannel(server),
    await startChannel(server),
    await startChannel(server),
  ];
  await addRule(server, 'INVOICE_CREATED', [created]);
  await addRule(server, 'INVOICE_UPDATED', [updated]);
  await addRule(server, 'BILLING_EVENT', [forwarded], { eventTypes: ['subscription.created', 'payment.*'] });

  await server.deliver(...company('acme').history);

  const typesOf = async (channel) => (await channel.queued()).map(({ type }) => type);
  expect(await typesOf(created)).toEqual(['invoice.created']);
  expect(await typesOf(updated)).toEqual(['invoice.paid']);
  expect(await typesOf(forwarded)).toEqual(['subscription.created', 'payment.created', 'payment.succeeded']);
  const twenty = { amount: '20.00', currency: 'USD' };
  expect((await updated.take(1))[0].data).toMatchObject({
    provider: 'CLERK',
    customer: { key: 'org_acme' },
    invoice: { id: 'clerk:stmt_pa_acme', status: 'PAID', total: twenty },
    subscription: { id: 'clerk:csub_acme', status: 'ACTIVE', grantsAccess: true },
  });
  expect((await forwarded.queued()).at(-1).data.payment).toEqual({
    id: 'clerk:pa_acme',
    provider: 'CLERK',
    status: 'SUCCEEDED',
    amount: twenty,
  });
  expect(JSON.stringify(await forwarded.queued())).not.toContain('@example.com');
});

test('a forwarded event names its other objects by id', async () => {
  const channel = await startChannel(server);
  await addRule(server, 'BILLING_EVENT', [channel], { eventTypes: ['grant.*'] });

  const id = await (await allowance()).grant(5);

  expect(await channel.queued()).toMatchObject([
    { type: 'grant.created', data: { grant: { id }, entitlement: { balance: '105' } } },
  ]);
});

test('a rule hears nothing from before it was made, or from while it was off', async () => {
  const channel = await startChannel(server);
  await addCustomer(server, 'before');
  const id = await addRule(server, 'BILLING_EVENT', [channel]);
  await server.mutate(UPDATE_RULE, { input: { id, isDisabled: true } });
  await addCustomer(server, 'meanwhile');
  await server.mutate(UPDATE_RULE, { input: { id, isDisabled: false } });
  await addCustomer(server, 'after');

  expect((await channel.queued()).map(({ data }) => data.customer.key)).toEqual(['after']);
});

test.each([
  [
    'BALANCE_THRESHOLD',
    { thresholds: [percent(80)] },
    { type: 'entitlement.threshold_reached', data: { entitlement: { usage: '80' } } },
  ],
  ['ENTITLEMENT_RESET', {}, { type: 'entitlement.reset', data: { entitlement: { usage: '0' } } }],
  ['INVOICE_CREATED', {}, { type: 'invoice.created', data: { invoice: { id: 'example' } } }],
  ['INVOICE_UPDATED', {}, { type: 'invoice.updated', data: { invoice: { id: 'example' } } }],
  ['BILLING_EVENT', {}, { type: 'notification.tested' }],
])('a %s rule can be tested', async (type, fields, expected) => {
  const channel = await startChannel(server);

  await server.mutate(byId('notificationRuleTest'), { id: await addRule(server, type, [channel], fields) });

  expect(await channel.take(1)).toMatchObject([{ isTest: true, ...expected }]);
});

test('a rule is checked as a whole', async () => {
  const faults = (input) => refusals(server, CREATE_RULE, { input: { name: 'rule', ...input } });

  expect(
    await faults({
      type: 'BALANCE_THRESHOLD',
      channelIds: ['none'],
      thresholds: [percent(0)],
      eventTypes: ['a.b'],
    }),
  ).toEqual(['NOT_FOUND input.channelIds.0', 'INVALID input.thresholds.0.value', 'INVALID input.eventTypes']);
  expect(await faults({ type: 'BALANCE_THRESHOLD', thresholds: [percent(5), percent('5.0')] })).toEqual([
    'INVALID input.thresholds',
  ]);
  expect(
    await faults({
      type: 'BILLING_EVENT',
      thresholds: [percent(5)],
      featureKeys: ['a'],
      eventTypes: ['paid'],
    }),
  ).toEqual([
    'INVALID input.channelIds',
    'INVALID input.thresholds',
    'INVALID input.featureKeys',
    'INVALID input.eventTypes',
  ]);
});
