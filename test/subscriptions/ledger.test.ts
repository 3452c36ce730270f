import { expect, test } from 'vitest';
import {
  at,
  customerOf,
  dollars,
  fee,
  included,
  period,
  plan,
  report,
  setWorkflow,
  startShop,
  tokens,
  voidInvoice,
} from './support.js';

const basic = plan('basic', [fee(30)]);
const pro = plan('pro', [fee(90)]);
const tiers = [{ upToAmount: 1000, unitPrice: '0.02' }, { unitPrice: '0.01' }];

test('switching plans back and forth refills neither the allowance nor the free units', async () => {
  const server = await startShop([
    plan('small', [tokens(0.02, included(1000))]),
    plan('large', [tokens(0.01, included(5000))]),
  ]);
  const acme = customerOf(server);
  await acme.subscribe('small');
  await acme.use(600);
  await server.advanceClock(at('04-10'));
  await acme.changeTo('large');
  expect(await acme.entitlement('tokens')).toMatchObject({ balance: '4400' });
  await acme.use(300);
  await server.advanceClock(at('04-20'));
  await acme.changeTo('small');
  expect(await acme.entitlement('tokens')).toMatchObject({ balance: '100' });
  await acme.use(500);
  await server.advanceClock(at('05-02'));
  await acme.use(1000);
  await server.advanceClock(at('06-02'));

  expect(await acme.totals()).toEqual(['0.00', '0.00', dollars((600 + 300 + 500 - 1000) * 0.02), '0.00']);
});

test('a plan with the time-or-quota option credits the lesser of the two', async () => {
  const quota = plan(
    'quota',
    [fee(29), tokens(null, { entitlementTemplate: { type: 'metered', issueAfterReset: 1000 } })],
    {
      proRatingConfig: { creditMode: 'time_or_quota' },
    },
  );
  const server = await startShop([quota, pro]);
  const [heavy, light] = [customerOf(server, 'heavy'), customerOf(server, 'light')];
  for (const customer of [heavy, light]) await customer.subscribe('quota');
  await heavy.use(700);
  await light.use(100);
  await server.advanceClock(at('04-16'));
  for (const customer of [heavy, light]) await customer.changeTo('pro');

  expect((await heavy.lastInvoice()).amounts).toEqual([dollars(-29 * (1 - 0.7)), '45.00']);
  expect((await light.lastInvoice()).amounts).toEqual([dollars(-29 * (1 - 0.5)), '45.00']);
});

test('without proration a partial period costs the full fee, and nothing is credited', async () => {
  const whole = (key, amount) => plan(key, [fee(amount)], { proRatingConfig: { enabled: false } });
  const server = await startShop([whole('basic', 30), whole('pro', 90)]);
  const acme = customerOf(server);
  await acme.subscribe('basic');
  await server.advanceClock(at('04-16'));
  await acme.changeTo('pro');
  expect((await acme.lastInvoice()).amounts).toEqual(['90.00']);
});

test('cancelling at once credits unused time and bills the usage, unless the profile bills the full period', async () => {
  const server = await startShop([plan('metered', [fee(30), tokens(0.01)])]);
  const [acme, other] = [customerOf(server), customerOf(server, 'other')];
  for (const customer of [acme, other]) {
    await customer.subscribe('metered');
    await customer.use(500);
    await report(server, await customer.lastInvoice(), 'PAID');
  }
  await server.advanceClock(at('04-11'));
  expect(await acme.act('Cancel')).toMatchObject({ status: 'ENDED', grantsAccess: false });
  await setWorkflow(server, 'subscriptionEndProrationMode: BILL_FULL_PERIOD');
  await other.act('Cancel');
  await server.advanceClock(at('06-01'));

  expect([await acme.totals(), await acme.credit()]).toEqual([
    ['30.00', '0.00'],
    dollars((30 * 20) / 30 - 500 * 0.01),
  ]);
  expect([await other.totals(), await other.credit()]).toEqual([['30.00', '5.00'], '0.00']);
});

test('progressive pieces show only the tiers that they add, and the minimum waits for the end', async () => {
  const graduated = { type: 'tiered', mode: 'graduated', tiers, minimumAmount: 50 };
  const server = await startShop([plan('tiered', [tokens(graduated)])]);
  const acme = customerOf(server);
  await acme.subscribe('tiered');
  for (const day of ['04-10', '04-20']) {
    await acme.use(800);
    await server.advanceClock(at(day));
    await acme.invoiceNow();
  }
  await acme.invoiceNow();
  const { invoices } = await acme.read(
    'invoices(first: 1) { nodes { lines { nodes { details { quantity amount { amount } } } } } }',
  );
  expect(invoices.nodes[0].lines.nodes[0].details).toEqual([
    { quantity: '200', amount: { amount: dollars(200 * 0.02) } },
    { quantity: '600', amount: { amount: dollars(600 * 0.01) } },
  ]);
  await server.advanceClock(at('05-02'));

  expect((await acme.invoices()).flatMap(({ lines }) => lines)).toMatchObject([
    { quantity: '800', total: '16.00', period: period('04-01', '04-10') },
    { quantity: '800', total: '10.00', period: period('04-10', '04-20') },
    { quantity: '0', total: dollars(50 - 16 - 10), period: period('04-20', '05-01') },
  ]);
});

test('volume tiers wait for the end of the period, and late usage that reaches a cheaper tier is credited', async () => {
  const server = await startShop([
    plan('volume', [fee(30), tokens({ type: 'tiered', mode: 'volume', tiers })]),
  ]);
  const acme = customerOf(server);
  await acme.subscribe('volume');
  await acme.use(900);
  await server.advanceClock(at('04-20'));
  await acme.invoiceNow();
  await server.advanceClock(at('05-10'));
  await acme.use(200, '04-30');
  await server.advanceClock(at('06-02'));
  expect(await acme.totals()).toEqual([
    '30.00',
    dollars(30 + 900 * 0.02),
    dollars(30 + 1100 * 0.01 - 900 * 0.02),
  ]);
});

test('a peak is billed once for its period, and a change of plan does not use up its free units', async () => {
  const peak = (key) => plan(key, [tokens(2, { key: 'peak', featureKey: 'peak', discounts: { usage: 5 } })]);
  const server = await startShop([peak('one'), peak('two')]);
  const acme = customerOf(server);
  await acme.subscribe('one');
  for (const level of [4, 8, 6]) await acme.use(level);
  await server.advanceClock(at('04-16'));
  await acme.changeTo('two');
  await acme.use(7);
  await server.advanceClock(at('05-02'));
  expect(await acme.totals()).toEqual([dollars((8 - 5) * 2), '0.00']);
});

test('voided lines go on the next invoice if they are returned, and never if they are discarded', async () => {
  const server = await startShop([plan('metered', [fee(30), tokens(0.01)])]);
  const [returning, discarding, leaving] = ['returning', 'discarding', 'leaving'].map((key) =>
    customerOf(server, key),
  );
  for (const customer of [returning, discarding, leaving]) {
    await customer.subscribe('metered');
    await customer.use(500);
  }
  await leaving.act('Cancel', { timing: 'NEXT_BILLING_CYCLE' });
  await server.advanceClock(at('05-02'));
  await voidInvoice(server, await returning.lastInvoice(), 'PENDING');
  await voidInvoice(server, await leaving.lastInvoice(), 'PENDING');
  await voidInvoice(server, await discarding.lastInvoice(), 'DISCARD');
  expect((await returning.upcoming()).total).toBe(dollars(35 + 30));
  expect((await leaving.upcoming()).total).toBe('5.00');
  await server.advanceClock(at('07-02'));

  expect(await returning.totals()).toEqual(['30.00', '35.00', dollars(35 + 30), '30.00']);
  expect(await discarding.totals()).toEqual(['30.00', '35.00', '30.00', '30.00']);
  expect(await leaving.totals()).toEqual(['30.00', '5.00', '5.00']);
});

test('a discarded fee is never credited, and a returned one is owed only for the time served', async () => {
  const server = await startShop([basic, pro]);
  const [discarding, returning] = [customerOf(server, 'discarding'), customerOf(server, 'returning')];
  await discarding.subscribe('basic');
  await returning.subscribe('pro');
  await voidInvoice(server, await discarding.lastInvoice(), 'DISCARD');
  await server.advanceClock(at('04-16'));

  await discarding.changeTo('pro');
  expect((await discarding.lastInvoice()).amounts).toEqual(['45.00']);

  await returning.changeTo('basic');
  await voidInvoice(server, (await returning.invoices())[0], 'PENDING');
  await server.advanceClock(at('05-02'));
  const owed = (await returning.invoices()).filter(({ status }) => status !== 'VOIDED');
  expect(owed.reduce((total, invoice) => total + Number(invoice.total), 0)).toBe(90 / 2 + 30 / 2 + 30);
  expect(await returning.credit()).toBe('0.00');
});
