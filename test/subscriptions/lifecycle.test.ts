import { expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { company } from '../support/clerk.js';
import {
  at,
  customerOf,
  dollars,
  fee,
  included,
  iso,
  period,
  phase,
  plan,
  sharedShop,
  sso,
  startShop,
  tokens,
} from './support.js';

const basic = plan('basic', [fee(30), tokens(0.01)]);
const pro = plan('pro', [fee(90), sso]);
const ramp = plan('ramp', [], {
  phases: [phase('first', 'P1M', fee(10)), phase('second', 'P1M', fee(20)), phase('last', null, fee(30))],
});

test('a ramp steps up by itself, from any starting phase, and an anchor makes the first period short', async () => {
  const server = await startShop([ramp, pro], { now: '01-31' });
  const [whole, skipping, anchored] = ['whole', 'skipping', 'anchored'].map((key) => customerOf(server, key));
  await whole.subscribe('ramp');
  await skipping.subscribe('ramp', { startingPhase: 'second', name: 'Deal', metadata: { seller: 'Ada' } });
  await anchored.subscribe('pro', { billingAnchor: iso('03-01') });
  await server.advanceClock(at('03-31'));

  expect(await whole.totals()).toEqual(['10.00', '20.00', '30.00']);
  expect(await skipping.totals()).toEqual(['20.00', '30.00', '30.00']);
  expect(await anchored.totals()).toEqual([dollars(90 / 31), '90.00', '90.00']);
  const { terms } = await skipping.subscription(`terms { name metadata billingAnchor currentPhase { key }
    phases { period { from to } items { status price { amount } billingCadence rateCard { key price { type } } } } }`);
  const item = { billingCadence: 'P1M', rateCard: { key: 'base', price: { type: 'FLAT' } } };
  expect(terms).toEqual({
    name: 'Deal',
    metadata: { seller: 'Ada' },
    billingAnchor: iso('01-31'),
    currentPhase: { key: 'last' },
    phases: [
      { period: period('01-31', '01-31'), items: [] },
      { period: period('01-31', '02-28'), items: [{ ...item, status: 'ENDED', price: { amount: '20.00' } }] },
      { period: period('02-28', null), items: [{ ...item, status: 'ACTIVE', price: { amount: '30.00' } }] },
    ],
  });
});

test('a custom plan bills one-time, arrears, yearly and daily fees each at its own time', async () => {
  const server = await startShop([]);
  const acme = customerOf(server);
  const card = (key, amount, billingCadence, paymentTerm) => ({
    key,
    name: key,
    billingCadence,
    price: { type: 'FLAT', amount, paymentTerm },
  });
  const rateCards = [
    card('setup', 500),
    card('support', 60, 'P1M', 'IN_ARREARS'),
    { ...card('licence', 365, 'P1Y'), discounts: { percentage: 10 } },
    card('day', 2, 'P1D', 'IN_ARREARS'),
  ];
  const customPlan = {
    name: 'Deal',
    currency: 'EUR',
    billingCadence: 'P1M',
    phases: [{ key: 'all', name: 'All', rateCards }],
  };
  expect(await acme.act('CreateCustom', { customPlan })).toMatchObject({ status: 'ACTIVE', plan: null });
  await server.advanceClock(at('04-20'));
  await acme.act('Cancel', { effectiveAt: iso('06-01') });
  await server.advanceClock(at('08-01'));

  const licence = (days) => days * 0.9;
  expect(await acme.totals()).toEqual([dollars(500 + licence(365)), dollars(60 + 30 * 2), '0.00']);
  const last = (await acme.lastInvoice()).lines;
  expect(last.filter(({ name }) => name === 'day')).toHaveLength(31);
  expect(last.find(({ name }) => name === 'licence')).toMatchObject({
    total: dollars(-licence(365 - 61)),
    period: { from: iso('06-01') },
  });
  expect(await acme.read('currency')).toEqual({ currency: 'EUR' });
});

test('a scheduled subscription starts by itself, and until then can only be deleted', async () => {
  const server = await startShop([pro]);
  const [acme, other] = [customerOf(server), customerOf(server, 'other')];
  for (const customer of [acme, other]) {
    const scheduled = await customer.subscribe('pro', { startsAt: iso('04-10') });
    expect(scheduled).toMatchObject({ status: 'SCHEDULED', grantsAccess: false, plan: { key: 'pro' } });
  }
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });
  expect((await acme.refusal('Cancel')).message).toContain('can only be deleted');
  await other.act('Delete');
  await server.advanceClock(at('04-10'));

  expect(await acme.subscription()).toMatchObject({
    status: 'ACTIVE',
    currentPeriod: period('04-10', '05-10'),
  });
  expect(await acme.totals()).toEqual(['90.00']);
  expect(await acme.refusal('Delete')).toMatchObject({ code: 'CONFLICT' });
  expect(await other.read('subscriptions { totalCount } invoices { totalCount }')).toEqual({
    subscriptions: { totalCount: 0 },
    invoices: { totalCount: 0 },
  });
  expect(await other.entitlement('sso')).toMatchObject({ hasAccess: false });
  expect(await other.events()).toEqual(['subscription.created', 'subscription.deleted']);
});

test('a cancellation at the end of the period keeps access until then, and can be taken back', async () => {
  const server = await startShop([pro]);
  const acme = customerOf(server);
  await acme.subscribe('pro');
  const canceled = await acme.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
  expect(canceled).toMatchObject({ status: 'ACTIVE', grantsAccess: true, endsAt: iso('05-01') });
  expect(await acme.upcoming()).toBeNull();
  expect((await acme.refusal('Change', { planKey: 'pro' })).message).toContain('Restore it first');
  expect(await acme.act('UnscheduleCancellation')).toMatchObject({ endsAt: null });

  await server.advanceClock(at('05-02'));
  await acme.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
  await server.advanceClock(at('08-01'));
  expect(await acme.subscription()).toMatchObject({ status: 'ENDED', grantsAccess: false });
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });
  expect(await acme.totals()).toEqual(['90.00', '90.00']);
  expect(await acme.events()).toEqual([
    'subscription.created',
    ...Array(4).fill('subscription.updated'),
    'subscription.ended',
  ]);
  expect((await acme.refusal('Restore')).message).toContain('has ended');
  expect(await acme.subscribe('pro')).toMatchObject({
    status: 'ACTIVE',
    currentPeriod: period('08-01', '09-01'),
  });
});

test('a change at the next cycle puts the old usage and the new fee on one invoice, unless it is restored', async () => {
  const server = await startShop([basic, pro]);
  const [acme, other] = [customerOf(server), customerOf(server, 'other')];
  const next = { planKey: 'pro', timing: 'NEXT_BILLING_CYCLE' };
  for (const customer of [acme, other]) {
    await customer.subscribe('basic');
    await customer.use(700);
    expect(await customer.preview('Change', next)).toMatchObject({
      effectiveAt: iso('05-01'),
      charges: { amount: '97.00' },
      credits: { amount: '0.00' },
    });
  }
  const later = await acme.preview('Change', { planKey: 'pro', effectiveAt: iso('08-01') });
  expect(later.charges.amount).toBe('90.00');
  expect(await acme.act('Change', next)).toMatchObject({ status: 'SCHEDULED' });
  const { previous } = await other.act('Change', next);
  expect(await other.refusal('UnscheduleCancellation', previous)).toMatchObject({ code: 'CONFLICT' });
  expect(await other.act('Restore', previous)).toMatchObject({ endsAt: null, next: null });
  await server.advanceClock(at('05-02'));

  expect(await acme.totals()).toEqual(['30.00', dollars(90 + 700 * 0.01)]);
  expect(await acme.subscription()).toMatchObject({ status: 'ACTIVE' });
  expect(await other.totals()).toEqual(['30.00', dollars(30 + 700 * 0.01)]);
  expect(await other.entitlement('sso')).toMatchObject({ hasAccess: false });
});

test('a subscription keeps its version until it is migrated, which repeats neither trial nor setup fee', async () => {
  const setup = fee(100, { key: 'setup', billingCadence: null });
  const version = (amount) =>
    plan('team', [], { phases: [phase('trial', 'P1M', sso), phase('paid', null, fee(amount), setup)] });
  const server = await startShop([version(30)], { now: '03-01' });
  const acme = customerOf(server);
  await acme.subscribe('team', { metadata: { seller: 'Ada' } });
  const trying = customerOf(server, 'trying');
  await server.advanceClock(at('03-20'));
  await trying.subscribe('team');
  expect(await acme.refusal('Migrate')).toMatchObject({ code: 'CONFLICT' });
  for (const amount of [60, 90]) await applyCatalog(server, { plans: [version(amount)] });
  await server.advanceClock(at('04-16'));

  for (const targetVersion of [2, 3])
    expect(await trying.act('Migrate', { targetVersion })).toMatchObject({
      status: 'TRIALING',
      trialEndsAt: iso('04-20'),
    });
  expect(await acme.act('Migrate', { targetVersion: 2 })).toMatchObject({
    status: 'ACTIVE',
    plan: { version: 2 },
  });
  expect(await acme.act('Migrate', { timing: 'NEXT_BILLING_CYCLE' })).toMatchObject({ plan: { version: 3 } });
  await server.advanceClock(at('05-01'));
  expect(await acme.totals()).toEqual([dollars(30 + 100), dollars((60 - 30) / 2), '90.00']);
  expect(await acme.subscription('terms { metadata }')).toEqual({ terms: { metadata: { seller: 'Ada' } } });
  expect(
    await customerOf(server, 'new').refusal('Create', { planKey: 'team', planVersion: 2 }),
  ).toMatchObject({ code: 'NOT_FOUND' });
});

const shop = sharedShop([basic, pro, plan('euro', [fee(9), tokens(1, included(5))], { currency: 'EUR' })]);

test('a retry with the same idempotency key does nothing more, even at the same moment', async () => {
  const server = shop();
  const acme = customerOf(server, 'retrying');
  expect(await acme.refusal('Create', { planKey: 'none', idempotencyKey: 'one' })).toMatchObject({
    code: 'NOT_FOUND',
  });
  const created = await Promise.all([1, 2, 3].map(() => acme.subscribe('pro', { idempotencyKey: 'one' })));
  expect(new Set(created.map(({ id }) => id)).size).toBe(1);
  expect(await acme.refusal('Create', { planKey: 'basic', idempotencyKey: 'one' })).toMatchObject({
    code: 'CONFLICT',
    field: ['input', 'idempotencyKey'],
  });
  expect(await customerOf(server, 'other').subscribe('pro', { idempotencyKey: 'one' })).not.toMatchObject({
    id: acme.id,
  });

  const change = { id: acme.id, idempotencyKey: 'two' };
  expect(await acme.changeTo('basic', change)).toEqual(await acme.changeTo('basic', change));
  expect(await acme.invoices()).toHaveLength(2);
});

test('what cannot be done is refused with its cause, and changes nothing', async () => {
  const server = shop();
  const acme = customerOf(server);
  await acme.subscribe('pro');
  const hourly = { key: 'hour', name: 'Hour', billingCadence: 'PT1H', price: { type: 'FLAT', amount: 1 } };
  const customPlan = (...rateCards) => ({
    name: 'Deal',
    billingCadence: 'P1Y',
    phases: [{ key: 'all', name: 'All', rateCards }],
  });

  for (const [action, input, code, field] of [
    ['Create', { planKey: 'pro' }, 'CONFLICT', 'customerKey'],
    ['Create', { planKey: 'pro', customerKey: '' }, 'INVALID', 'customerKey'],
    ['Create', { planKey: 'pro', customerKey: 'new', startsAt: iso('03-31') }, 'INVALID', 'startsAt'],
    ['Create', { planKey: 'pro', customerKey: 'new', startingPhase: 'none' }, 'NOT_FOUND', 'startingPhase'],
    ['Create', { planKey: 'pro', customerKey: 'new', metadata: [1] }, 'INVALID', 'metadata'],
    ['Change', { planKey: 'euro' }, 'CONFLICT', 'planKey'],
    ['Change', { planKey: 'pro', idempotencyKey: '' }, 'INVALID', 'idempotencyKey'],
    ['ChangeCustom', { customPlan: customPlan(hourly) }, 'INVALID', undefined],
    ['ChangeCustom', { customPlan: customPlan() }, 'INVALID', 'rateCards'],
    ['Cancel', { effectiveAt: iso('05-02') }, 'INVALID', 'effectiveAt'],
    ['Cancel', { effectiveAt: iso('03-01') }, 'INVALID', 'effectiveAt'],
    ['Cancel', { effectiveAt: '9999-12-31T23:59:59.999Z' }, 'INVALID', 'effectiveAt'],
    ['Cancel', { effectiveAt: iso('05-01'), timing: 'IMMEDIATE' }, 'INVALID', 'effectiveAt'],
    ['Cancel', { id: 'none' }, 'NOT_FOUND', 'id'],
  ]) {
    const problem = await acme.refusal(action, input);
    expect([problem?.code, problem?.field?.at(-1)], JSON.stringify(input)).toEqual([code, field]);
  }
  expect((await acme.preview('Change', { planKey: 'euro' })).userErrors).toEqual([{ code: 'CONFLICT' }]);
  expect(await acme.events()).toEqual(['subscription.created']);
  expect(await customerOf(server, 'new').read('key')).toBeNull();
});

test('a mirrored subscription refuses every change, and is never invoiced', async () => {
  const server = await startShop([pro], { now: '03-01' });
  const { history, organization } = company('acme');
  await server.deliver(...history);
  const acme = customerOf(server, organization.id);
  acme.id = 'clerk:csub_acme';
  const before = await acme.invoices();

  for (const [action, input] of [
    ['Cancel'],
    ['Change', { planKey: 'pro' }],
    ['Migrate'],
    ['Restore'],
    ['Delete'],
  ])
    expect(await acme.refusal(action, input)).toMatchObject({
      code: 'READ_ONLY',
      message: expect.stringContaining('CLERK'),
    });
  await server.advanceClock(at('07-01'));
  expect(await acme.invoices()).toEqual(before);
  expect(await acme.subscription('terms { name } items { rateCard { key } }')).toEqual({
    terms: null,
    items: [{ rateCard: null }],
  });
});
