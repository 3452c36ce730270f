import { expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import {
  at,
  customerOf,
  fee,
  iso,
  phase,
  plan,
  report,
  setWorkflow,
  startShop,
  tokens,
  voidInvoice,
} from '../subscriptions/support.js';
import { clerkEvent } from '../support/clerk.js';
import { allowance, SETUP } from './generators.js';

const OPEN = { selfService: true };
const LATER = { timing: 'NEXT_BILLING_CYCLE' };
const seats = {
  key: 'seat',
  name: 'Seat',
  instanceType: 'multiple',
  rateCards: [fee(10, { key: 'seat', name: 'Seat' })],
};
const withSeats = (maxQuantity) => ({ addons: [{ key: 'seat', fromPlanPhase: 'default', maxQuantity }] });
const itself = async (server, key) => customerOf(server, key, await server.token(key));

/** All lines of this name on invoices that stand, added up. */
async function billed(customer, name) {
  const lines = (await customer.invoices())
    .filter(({ status }) => status !== 'VOIDED')
    .flatMap((invoice) => invoice.lines);
  return (
    lines
      .filter((line) => line.name === name)
      .reduce((total, line) => total + Math.round(line.total * 100), 0) / 100
  );
}

const grant = (server, customerKey, amount) =>
  server.mutate(
    `mutation { grantCreate(input: { customerKey: "${customerKey}", featureKey: "tokens", amount: ${amount} }) { userErrors { message } } }`,
  );

test('a fee is paid once: for setting up, and for a month without proration', async () => {
  const whole = (key, amount, setup) =>
    plan(key, [fee(amount), { ...SETUP, price: { type: 'flat', amount: setup } }], {
      proRatingConfig: { enabled: false },
    });
  const server = await startShop([whole('small', 30, 250), whole('large', 90, 250), whole('huge', 900, 400)]);
  const acme = customerOf(server);
  await acme.subscribe('small');
  for (const [day, key] of [
    ['04-10', 'large'],
    ['04-20', 'small'],
  ]) {
    await server.advanceClock(at(day));
    await acme.changeTo(key);
  }
  expect([await billed(acme, 'Base fee'), await billed(acme, 'Setup')]).toEqual([120, 250]);

  await server.advanceClock(at('06-10'));
  await acme.changeTo('huge');
  expect(await billed(acme, 'Setup')).toBe(400);
});

test("a period that ends while a change's invoice is still collecting gets its minimum", async () => {
  const floor = (key) => plan(key, [tokens({ type: 'unit', amount: 1, minimumAmount: 100 })]);
  const server = await startShop([floor('one'), floor('two')]);
  const [kept, dropped] = [customerOf(server, 'kept'), customerOf(server, 'dropped')];
  for (const customer of [kept, dropped]) await customer.subscribe('one').then(() => customer.use(40));
  await server.advanceClock(at('2026-04-30T23:50:00Z'));
  for (const customer of [kept, dropped]) await customer.changeTo('two');
  await server.advanceClock(at('2026-05-01T00:10:00Z'));
  await server.mutate(
    'mutation ($id: ID!) { invoiceDelete(input: { id: $id, lines: DISCARD }) { userErrors { message } } }',
    {
      id: (await dropped.lastInvoice()).id,
    },
  );
  await server.advanceClock(at('06-02'));

  expect([await billed(kept, 'Tokens'), await billed(dropped, 'Tokens')]).toEqual([200, 160]);
});

test('a change to the plan that one is on does nothing, and an hour that spends the allowance costs the month', async () => {
  const big = plan('big', [fee(3000), tokens(null, { entitlementTemplate: allowance(1_000_000) })], {
    ...OPEN,
    ...withSeats(),
  });
  const server = await startShop([big, plan('free', [fee(0)], OPEN)], { addons: [seats] });
  const [greedy, backend] = [await itself(server, 'user_1'), customerOf(server)];
  const held = [await greedy.subscribe('big'), await backend.subscribe('big')];
  await greedy.act('AddonSet', { addonKey: 'seat', quantity: 1 });
  await greedy.use(1_000_000);
  await server.advanceClock(at('2026-04-01T01:00:00Z'));

  expect((await greedy.preview('Change', { planKey: 'big' })).invoice).toBeNull();
  expect([await greedy.changeTo('big'), await backend.changeTo('big')]).toEqual(held);
  await greedy.changeTo('free');
  expect([await billed(greedy, 'Base fee'), await backend.totals()]).toEqual([3000, ['3000.00']]);
});

test('a scheduled change does not block cancelling, and cancelling is no way around a migration', async () => {
  const server = await startShop([plan('pro', [fee(90)], OPEN), plan('basic', [fee(30)], OPEN)]);
  const [byOld, byNew, migrated] = await Promise.all([1, 2, 3].map((n) => itself(server, `user_${n}`)));
  const { id } = await byOld.subscribe('pro');
  await byNew.subscribe('pro');
  await migrated.subscribe('pro');
  for (const customer of [byOld, byNew]) await customer.changeTo('basic', LATER);
  await applyCatalog(server, { plans: [plan('pro', [fee(99)], OPEN)] });
  await customerOf(server, 'user_3').act('Migrate', { id: migrated.id, ...LATER });

  expect(await byOld.act('Cancel', { id, ...LATER })).toMatchObject({ id, endsAt: iso('05-01'), next: null });
  expect(await byNew.act('Cancel')).toMatchObject({ status: 'ENDED', plan: { key: 'pro' }, next: null });
  await migrated.act('Cancel', LATER);
  expect(await migrated.refusal('Restore')).toMatchObject({ code: 'FORBIDDEN' });
  await server.advanceClock(at('07-01'));
  expect([await byOld.totals(), await migrated.totals()]).toEqual([['90.00'], ['90.00']]);
});

test('a yearly fee is waited for, and binds a change to a cheaper plan or a shorter term', async () => {
  const yearly = fee(1200, { billingCadence: 'P1Y' });
  const server = await startShop([
    plan('mixed', [yearly, tokens(0.1)], OPEN),
    plan('free', [fee(0)], OPEN),
    plan('monthly', [fee(110, { name: 'Monthly' })], OPEN),
    plan('dearer', [fee(2400, { name: 'Dearer', billingCadence: 'P1Y' })], OPEN),
    plan(
      'token',
      [fee(110, { name: 'Monthly' }), fee(1, { key: 'dues', name: 'Dues', billingCadence: 'P1Y' })],
      OPEN,
    ),
  ]);
  await setWorkflow(server, 'subscriptionEndProrationMode: BILL_FULL_PERIOD');
  const all = await Promise.all([1, 2, 3, 4, 5].map((n) => itself(server, `user_${n}`)));
  for (const customer of all) await customer.subscribe('mixed');
  await server.advanceClock(at('06-13'));

  expect(await all[0].act('Cancel', LATER)).toMatchObject({ endsAt: '2027-04-01T00:00:00.000Z' });
  for (const [index, key] of ['free', 'monthly', 'dearer', 'token'].entries())
    await all[index + 1].changeTo(key);
  expect(await Promise.all(all.map((customer) => billed(customer, 'Base fee')))).toEqual([
    1200,
    1200,
    1200,
    (1200 * 73) / 365,
    1200,
  ]);
});

test('a migration keeps add-ons or names them, and a change says which it drops', async () => {
  const server = await startShop(
    [plan('team', [fee(30)], withSeats()), plan('small', [fee(20)], withSeats(3))],
    { addons: [seats] },
  );
  const [moved, changed] = [customerOf(server, 'moved'), customerOf(server, 'changed')];
  for (const customer of [moved, changed]) {
    await customer.subscribe('team');
    await customer.act('AddonSet', { addonKey: 'seat', quantity: 5 });
  }
  expect((await moved.lastInvoice()).lines).toMatchObject([{ quantity: '5', total: '50.00' }]);
  const dropped = async (keepAddons) =>
    (
      await server.query(
        `{ subscriptionChangePreview(input: { id: "${changed.id}", planKey: "small", keepAddons: ${keepAddons} }) { droppedAddons { key name quantity } } }`,
      )
    ).subscriptionChangePreview.droppedAddons;
  expect([await dropped(false), await dropped(true)]).toEqual(
    [5, 2].map((quantity) => [{ key: 'seat', name: 'Seat', quantity }]),
  );
  await changed.changeTo('small', { keepAddons: true, ...LATER });

  await applyCatalog(server, { plans: [plan('team', [fee(31)])] });
  expect((await moved.refusal('Migrate')).message).toContain('5 of `seat`');
  await applyCatalog(server, { plans: [plan('team', [fee(33)], withSeats())] });
  await moved.act('Migrate', LATER);
  await server.advanceClock(at('05-02'));
  expect([(await moved.lastInvoice()).total, (await changed.lastInvoice()).total]).toEqual([
    '83.00',
    '50.00',
  ]);
});

test('a payment that fails after two changes, or after a return, makes the present subscription past due', async () => {
  const server = await startShop([plan('pro', [fee(30)]), plan('big', [fee(90)])]);
  const acme = customerOf(server);
  await acme.subscribe('pro');
  const debt = await acme.lastInvoice();
  await server.advanceClock(at('04-10'));
  for (const key of ['big', 'pro']) await acme.changeTo(key);
  await acme.act('Cancel');
  await acme.subscribe('big');

  await report(server, debt, 'PAYMENT_FAILED');
  expect(await acme.subscription()).toMatchObject({ status: 'PAST_DUE' });
  await report(server, debt, 'PAID');
  expect(await acme.subscription()).toMatchObject({ status: 'ACTIVE' });
});

test("a deleted organization's subscription ends with its period, and its usage until then is billed", async () => {
  const trial = plan('trial', [], { phases: [phase('trial', 'P14D', fee(0)), phase('paid', null, fee(30))] });
  const server = await startShop([
    plan('mixed', [fee(1200, { billingCadence: 'P1Y' }), fee(5, { key: 'line' }), tokens(0.1)]),
    trial,
  ]);
  const [paying, trying] = [customerOf(server, 'org_1'), customerOf(server, 'org_2')];
  await paying.subscribe('mixed');
  await paying.use(70);
  await trying.subscribe('trial');
  await server.deliver(
    ...['org_1', 'org_2'].map((id) => clerkEvent('organization.deleted', { id, deleted: true }, at('04-01'))),
  );
  expect(await paying.refusal('Restore')).toMatchObject({ code: 'CONFLICT' });
  await server.advanceClock(at('08-01'));

  expect([await paying.totals(), await trying.totals()]).toEqual([['1205.00', '7.00'], []]);
  expect(await paying.subscription()).toMatchObject({ status: 'ENDED', endsAt: iso('05-01') });
});

test('a card that bills only overage charges what the balance shows, and gives back what a later grant covers', async () => {
  const overage = (key, usagePeriod) =>
    plan(key, [
      tokens(0.1, {
        billsOverageOnly: true,
        entitlementTemplate: allowance(1000, { isSoftLimit: true, usagePeriod }),
      }),
    ]);
  const server = await startShop([overage('monthly'), overage('daily', 'P1D'), overage('quarterly', 'P3M')]);
  const [topped, daily, quarterly] = ['topped', 'daily', 'quarterly'].map((key) => customerOf(server, key));
  await topped.subscribe('monthly');
  await daily.subscribe('daily');
  await quarterly.subscribe('quarterly');
  await grant(server, 'topped', 2500);
  await topped.use(4000);
  await quarterly.use(1300);
  for (const [day, units] of [
    ['04-02', 1200],
    ['04-03', 900],
    ['04-04', 1050],
  ])
    await daily.use(units, day);
  await server.advanceClock(at('05-02'));
  expect((await topped.lastInvoice()).lines).toMatchObject([{ quantity: '4000', total: '50.00' }]);
  expect([await billed(daily, 'Tokens'), await billed(quarterly, 'Tokens')]).toEqual([25, 30]);

  await grant(server, 'quarterly', 200);
  await topped.use(100, '04-20');
  await server.advanceClock(at('06-02'));
  expect([await billed(topped, 'Tokens'), await billed(quarterly, 'Tokens')]).toEqual([60, 10]);
});

test('a returned yearly fee is billed again when the void says, or a day later', async () => {
  const server = await startShop([
    plan('annual', [fee(1200, { billingCadence: 'P1Y' })], { billingCadence: 'P1Y' }),
  ]);
  const [dated, undated] = [customerOf(server, 'dated'), customerOf(server, 'undated')];
  for (const customer of [dated, undated]) await customer.subscribe('annual');
  await voidInvoice(server, await dated.lastInvoice(), `PENDING, nextInvoiceAt: "${iso('04-10')}"`);
  await voidInvoice(server, await undated.lastInvoice(), 'PENDING');

  await server.advanceClock(at('04-09'));
  expect([await billed(dated, 'Base fee'), await billed(undated, 'Base fee')]).toEqual([0, 1200]);
  await server.advanceClock(at('04-10'));
  expect(await billed(dated, 'Base fee')).toBe(1200);
});

const overageCard = (units) =>
  tokens(0.1, { billsOverageOnly: true, entitlementTemplate: allowance(units, { isSoftLimit: true }) });

test('an upgrade pays off overage for the share of the period that it is paid for, and not paying erases none', async () => {
  const server = await startShop([
    plan('small', [fee(30), overageCard(1000)], OPEN),
    plan('big', [fee(3000), overageCard(721_000)], OPEN),
  ]);
  const [early, lastHour, lapsed] = await Promise.all([1, 2, 3].map((n) => itself(server, `user_${n}`)));
  for (const customer of [early, lastHour, lapsed]) await customer.subscribe('small');
  await report(server, await lapsed.lastInvoice(), 'PAYMENT_FAILED');
  for (const customer of [early, lastHour]) await customer.use(101_000);
  await server.advanceClock(at('04-16'));
  await lapsed.use(5000);

  expect((await early.preview('Change', { planKey: 'big' })).charges.amount).toBe('1500.00');
  await early.changeTo('big');
  expect(await billed(early, 'Tokens')).toBe(0);
  await server.advanceClock(at('2026-04-30T23:00:00Z'));
  await lastHour.changeTo('big');
  expect((await lastHour.read('entitlement(featureKey: "tokens") { overage }')).entitlement.overage).toBe(
    '99000',
  );
  await server.advanceClock(at('05-02'));
  expect(await Promise.all([early, lastHour, lapsed].map((customer) => billed(customer, 'Tokens')))).toEqual([
    0, 9900, 400,
  ]);
});

test('with the full period billed, neither shedding add-ons nor leaving a minimum is a way out', async () => {
  const floor = plan('floor', [tokens({ type: 'unit', amount: 1, minimumAmount: 1000 })], OPEN);
  const server = await startShop(
    [plan('team', [fee(30)], { ...OPEN, ...withSeats() }), floor, plan('free', [fee(0)], OPEN)],
    { addons: [seats] },
  );
  await setWorkflow(server, 'subscriptionEndProrationMode: BILL_FULL_PERIOD');
  const [team, committed] = await Promise.all([1, 2].map((n) => itself(server, `user_${n}`)));
  await team.subscribe('team');
  await team.act('AddonSet', { addonKey: 'seat', quantity: 50 });
  await committed.subscribe('floor');
  await server.advanceClock(at('04-02'));
  await team.act('AddonSet', { addonKey: 'seat', quantity: 0 });
  await team.act('Cancel');
  await committed.changeTo('free');
  await server.advanceClock(at('05-02'));

  expect([await billed(team, 'Seat'), await billed(committed, 'Tokens')]).toEqual([500, 1000]);
});

test('a spent allowance holds only the fees that bought it, and a deleted owner only those paid ahead', async () => {
  const merged = { ...seats, key: 'desk', rateCards: [fee(3)] };
  const attached = ['seat', 'desk'].map((key) => ({ key, fromPlanPhase: 'default' }));
  const arrears = fee(0, {
    billingCadence: 'P1Y',
    price: { type: 'flat', amount: 365, paymentTerm: 'in_arrears' },
  });
  const server = await startShop(
    [
      plan('team', [fee(30), tokens(null, { entitlementTemplate: allowance(1000) })], {
        ...OPEN,
        addons: attached,
      }),
      plan('late', [arrears]),
    ],
    { addons: [seats, merged] },
  );
  const [team, gone] = [await itself(server, 'user_1'), customerOf(server, 'user_2')];
  await team.subscribe('team');
  await gone.subscribe('late');
  for (const addonKey of ['seat', 'desk']) await team.act('AddonSet', { addonKey, quantity: 30 });
  await team.use(1000);
  await server.advanceClock(at('04-02'));
  await team.act('Cancel');
  await server.deliver(clerkEvent('user.deleted', { id: 'user_2', deleted: true }, at('04-02')));
  await server.advanceClock(at('05-02'));

  expect([
    await billed(team, 'Seat'),
    await billed(team, 'Base fee'),
    await billed(gone, 'Base fee'),
  ]).toEqual([10, 30 + 3, 30]);
});

test('a yearly price that an edit adds after a change keeps its share of the year', async () => {
  const server = await startShop([plan('one', [fee(1)]), plan('two', [fee(2)])]);
  const acme = customerOf(server);
  await acme.subscribe('one');
  await server.advanceClock(at('04-11'));
  await acme.changeTo('two');
  const rateCard = tokens({ type: 'UNIT', amount: 1, minimumAmount: 365 }, { billingCadence: 'P1Y' });
  await acme.act('Edit', { operations: [{ addItem: { phaseKey: 'default', rateCard } }] });
  await server.advanceClock(at('06-11'));
  await acme.act('Cancel');

  expect(await billed(acme, 'Tokens')).toBe(365 - 10);
});
