import { expect, test } from 'vitest';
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
  report,
  sso,
  startShop,
  tokens,
} from './support.js';

const basic = plan('basic', [fee(30)]);
const pro = plan('pro', [fee(90), sso]);

test('a January 31 anchor bills on the last day of shorter months, and comes back to the 31st', async () => {
  const server = await startShop([basic], { now: '01-31' });
  const acme = customerOf(server);
  await acme.subscribe('basic');
  await server.advanceClock(at('05-01'));

  expect((await acme.invoices()).map(({ total, lines }) => [total, lines[0].period])).toEqual([
    ['30.00', period('01-31', '02-28')],
    ['30.00', period('02-28', '03-31')],
    ['30.00', period('03-31', '04-30')],
    ['30.00', period('04-30', '05-31')],
  ]);
  expect(await acme.subscription()).toMatchObject({
    status: 'ACTIVE',
    currentPeriod: period('04-30', '05-31'),
  });
});

test('a trial costs nothing, warns of its end, and gives way to a prorated first fee', async () => {
  const allowance = (issueAfterReset) =>
    tokens(null, { entitlementTemplate: { type: 'metered', issueAfterReset } });
  const phases = [phase('intro', 'P14D', allowance(100)), phase('paid', null, fee(30), allowance(1000))];
  const server = await startShop([plan('starter', [], { phases })]);
  const acme = customerOf(server);

  expect(await acme.subscribe('starter')).toMatchObject({
    status: 'TRIALING',
    grantsAccess: true,
    trialEndsAt: iso('04-15'),
    currentPeriod: period('04-01', '04-15'),
  });
  await acme.use(40);
  await server.advanceClock(at('04-12'));
  expect(await acme.events()).toContain('subscription.trial_ending');
  expect(await acme.entitlement('tokens')).toMatchObject({ balance: '60' });
  expect(await acme.invoices()).toEqual([]);
  expect((await acme.upcoming()).total).toBe(dollars((30 * 16) / 30));

  await server.advanceClock(at('04-15'));
  expect(await acme.subscription()).toMatchObject({
    status: 'ACTIVE',
    currentPeriod: period('04-15', '05-01'),
  });
  expect(await acme.entitlement('tokens')).toMatchObject({ balance: '1000' });
  await server.advanceClock(at('05-01'));
  expect(await acme.totals()).toEqual([dollars((30 * 16) / 30), '30.00']);
});

test('an upgrade from 30.00 to 90.00 at half period gives a 30.00 invoice, as its preview said', async () => {
  const server = await startShop([basic, pro]);
  const acme = customerOf(server);
  const old = await acme.subscribe('basic');
  await server.advanceClock(at('04-16'));

  expect(await acme.preview('Change', { planKey: 'pro' })).toEqual({
    effectiveAt: iso('04-16'),
    charges: { amount: dollars(90 / 2) },
    credits: { amount: dollars(30 / 2) },
    invoice: { total: { amount: '30.00' } },
    userErrors: [],
  });
  expect(await acme.totals()).toEqual(['30.00']);
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });

  const upgraded = await acme.changeTo('pro');
  expect(upgraded).toMatchObject({ status: 'ACTIVE', plan: { key: 'pro' }, previous: { id: old.id } });
  expect(await acme.subscription(undefined, old.id)).toMatchObject({
    status: 'ENDED',
    plan: { key: 'basic' },
  });
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: true });
  expect(await acme.lastInvoice()).toMatchObject({
    total: dollars(90 / 2 - 30 / 2),
    subscription: { id: upgraded.id },
    lines: [
      { total: '-15.00', description: 'Unused time', period: period('04-16', '05-01') },
      { total: '45.00', period: period('04-16', '05-01') },
    ],
  });
  await server.advanceClock(at('05-01'));
  expect(await acme.totals()).toEqual(['30.00', '30.00', '90.00']);
});

test('a downgrade leaves credit once the fee is paid, and later invoices use it', async () => {
  const server = await startShop([plan('mini', [fee(20)]), pro]);
  const acme = customerOf(server);
  await acme.subscribe('pro');
  await server.advanceClock(at('04-16'));
  await acme.changeTo('mini');
  expect(await acme.credit()).toBe('0.00');

  await report(server, (await acme.invoices())[0], 'PAID');
  const credit = 90 / 2 - 20 / 2;
  expect(await acme.credit()).toBe(dollars(credit));
  await server.advanceClock(at('07-01'));
  expect(await acme.totals()).toEqual(['90.00', '0.00', '0.00', dollars(2 * 20 - credit), '20.00']);
  expect(await acme.credit()).toBe('0.00');
});

test('add-ons are prorated as their quantity changes, and bring their allowance and free units', async () => {
  const addons = [
    {
      key: 'seats',
      name: 'Seats',
      instanceType: 'multiple',
      rateCards: [fee(6, { key: 'seat', name: 'Seat' })],
    },
    {
      key: 'boost',
      name: 'Boost',
      instanceType: 'single',
      rateCards: [fee(12), tokens(null, included(500))],
    },
  ];
  const attached = [
    { key: 'seats', fromPlanPhase: 'default', maxQuantity: 5 },
    { key: 'boost', fromPlanPhase: 'default' },
  ];
  const server = await startShop(
    [plan('team', [fee(30), tokens(0.01, included(1000))], { addons: attached })],
    { addons },
  );
  const acme = customerOf(server);
  await acme.subscribe('team');
  await acme.use(1200);

  await server.advanceClock(at('04-11'));
  expect((await acme.preview('AddonSet', { addonKey: 'seats', quantity: 3 })).charges.amount).toBe('12.00');
  await acme.act('AddonSet', { addonKey: 'seats', quantity: 3 });
  await server.advanceClock(at('04-21'));
  await acme.act('AddonSet', { addonKey: 'boost' });
  await acme.act('AddonSet', { addonKey: 'seats', quantity: 2, timing: 'NEXT_BILLING_CYCLE' });
  await acme.use(600);
  await server.advanceClock(at('05-02'));

  expect((await acme.invoices()).map(({ amounts }) => amounts)).toEqual([
    ['30.00'],
    [dollars((3 * 6 * 20) / 30)],
    [dollars((12 * 10) / 30)],
    [dollars(30 + 12), dollars((1200 - 1000 + 600 - 500) * 0.01), dollars(2 * 6)],
  ]);
  expect(await acme.entitlement('tokens')).toMatchObject({ balance: '1500' });
  const { terms } = await acme.subscription(
    'terms { addons { key addon { version } quantity timeline { quantity period { from to } } } }',
  );
  expect(terms.addons[0]).toEqual({
    key: 'seats',
    addon: { version: 1 },
    quantity: 2,
    timeline: [
      { quantity: 3, period: period('04-11', '05-01') },
      { quantity: 2, period: period('05-01', null) },
    ],
  });

  await server.advanceClock(at('2026-05-16T12:00:00Z'));
  await acme.act('AddonSet', { addonKey: 'seats', quantity: 0 });
  expect((await acme.lastInvoice()).amounts[0]).toBe(dollars((-2 * 6) / 2));
  expect(await acme.refusal('AddonSet', { addonKey: 'seats', quantity: 6 })).toMatchObject({
    field: ['input', 'quantity'],
  });
  expect(await acme.refusal('AddonSet', { addonKey: 'boost', quantity: 2 })).toMatchObject({
    code: 'INVALID',
  });
  expect(await acme.refusal('AddonSet', { addonKey: 'other' })).toMatchObject({ code: 'NOT_FOUND' });
  expect(await acme.refusal('Edit', { operations: [{ unscheduleEdit: true }] })).toMatchObject({
    code: 'CONFLICT',
  });
});

test('late usage joins the draft, then the next invoice, and has its own when none is coming', async () => {
  const server = await startShop([plan('metered', [fee(30), tokens(0.01, included(1000))])]);
  const acme = customerOf(server);
  await acme.subscribe('metered');
  await acme.use(1500);
  expect((await acme.upcoming()).amounts).toEqual(['30.00', '5.00']);

  await server.advanceClock(at('2026-05-01T00:30:00Z'));
  expect(await acme.lastInvoice()).toMatchObject({ status: 'DRAFT', total: dollars(30 + 500 * 0.01) });
  await acme.use(100, '04-30');
  await server.advanceClock(at('05-10'));
  const may = await acme.lastInvoice();
  expect(may).toMatchObject({
    total: dollars(30 + 600 * 0.01),
    lines: [{ period: period('05-01', '06-01') }, { quantity: '1600', period: period('04-01', '05-01') }],
  });

  await acme.use(200, '04-20');
  await server.advanceClock(at('05-11'));
  expect(await acme.lastInvoice()).toEqual(may);
  expect((await acme.upcoming()).total).toBe(dollars(30 + 200 * 0.01));
  await server.advanceClock(at('06-02'));
  expect((await acme.lastInvoice()).lines).toMatchObject([
    { total: '30.00' },
    { total: '2.00', quantity: '200', period: period('04-01', '05-01') },
    { total: '0.00', quantity: '0', period: period('05-01', '06-01') },
  ]);

  await acme.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
  await server.advanceClock(at('07-10'));
  await acme.use(300, '04-02');
  await acme.use(400, '04-03');
  await acme.use(9000);
  await server.advanceClock(at('09-01'));
  expect(await acme.totals()).toEqual(['30.00', '36.00', '32.00', '0.00', dollars((300 + 400) * 0.01)]);
  expect(await acme.upcoming()).toBeNull();
});

test('a failed payment makes it past due, a change of plan is no way out, and payment recovers it', async () => {
  const server = await startShop([pro, plan('max', [fee(120), sso])]);
  const acme = customerOf(server);
  await acme.subscribe('pro');
  const invoice = await acme.lastInvoice();

  await report(server, invoice, 'PAYMENT_FAILED');
  expect(await acme.subscription()).toMatchObject({ status: 'PAST_DUE', grantsAccess: true });
  await server.advanceClock(at('04-04'));
  expect(await acme.subscription()).toMatchObject({ status: 'PAST_DUE', grantsAccess: false });
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });
  expect(await acme.changeTo('max')).toMatchObject({ status: 'PAST_DUE', grantsAccess: false });
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: false });

  await report(server, invoice, 'PAID');
  expect(await acme.subscription()).toMatchObject({ status: 'ACTIVE', grantsAccess: true });
  expect(await acme.entitlement('sso')).toMatchObject({ hasAccess: true });
  expect(await acme.totals()).toEqual(['90.00', dollars(((120 - 90) * 27) / 30)]);
});
