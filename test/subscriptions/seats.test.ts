import { expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { payer, readInvoice } from '../invoicing/support.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import {
  at,
  billedFor,
  customerOf,
  fee,
  iso,
  period,
  phase,
  plan,
  seat,
  sharedShop,
  startShop,
  tokens,
} from './support.js';

const open = { selfService: true };
const perSeat = (units, fields) =>
  tokens(null, {
    perSeat: true,
    entitlementTemplate: { type: 'metered', issueAfterReset: units, ...fields },
  });
const PLANS = [
  plan('team', [fee(20), seat(10), perSeat(100)], open),
  plan('business', [seat(30), perSeat(500)], open),
  plan('solo', [fee(5)], open),
  plan('yearly', [seat(120, { billingCadence: 'P1Y' }), perSeat(100, { usagePeriod: 'P1M' })], open),
  plan('arrears', [seat(0, { price: { type: 'flat', amount: '10', paymentTerm: 'in_arrears' } })]),
  plan('whole', [seat(10)], { proRatingConfig: { enabled: false } }),
  plan('trial', [], {
    ...open,
    phases: [phase('trial', 'P14D', perSeat(100)), phase('paid', null, seat(10), perSeat(100))],
  }),
];
const LATER = { timing: 'NEXT_BILLING_CYCLE' };

const shop = sharedShop(PLANS, { prepare: (server) => server.deliver(...company('acme').identity) });

const itself = async (server, key) => customerOf(server, key, await portalToken(server, key));
const linesOf = async (customer) =>
  (await customer.lastInvoice()).lines.map(({ quantity, total }) => `${quantity} for ${total}`);
const balanceOf = async (customer) => Number((await customer.entitlement('tokens')).balance);

test('seats multiply what is per seat, and a change is prorated for the seats added or removed', async () => {
  const server = await startShop(PLANS);
  const team = customerOf(server);
  await team.subscribe('team', { quantity: 5 });
  expect(await linesOf(team)).toEqual(['1 for 20.00', '5 for 50.00']);
  expect(await balanceOf(team)).toBe(500);

  await server.advanceClock(at('04-16'));
  await team.use(450);
  expect(await team.preview('QuantitySet', { quantity: 8 })).toMatchObject({ charges: { amount: '15.00' } });
  await team.setSeats(8);
  expect((await team.lastInvoice()).lines).toMatchObject([
    { name: 'Seat', quantity: '3', total: '15.00', period: period('04-16', '05-01') },
  ]);
  expect(await balanceOf(team)).toBe(350);

  await server.advanceClock(at('04-25'));
  await team.setSeats(4);
  expect((await team.lastInvoice()).lines.slice(0, 2)).toMatchObject([
    { description: 'Unused time', quantity: '3', total: '-6.00', period: period('04-25', '05-01') },
    { description: 'Unused time', quantity: '1', total: '-2.00', period: period('04-25', '05-01') },
  ]);
  expect(await balanceOf(team)).toBe(0);

  await team.setSeats(6, LATER);
  expect(
    await team.subscription('quantity nextPaymentAmount { amount } terms { seats { quantity } }'),
  ).toEqual({
    quantity: 4,
    nextPaymentAmount: { amount: '80.00' },
    terms: { seats: [5, 8, 4, 6].map((quantity) => ({ quantity })) },
  });
  expect((await team.upcoming()).amounts).toEqual(['20.00', '60.00']);

  await server.advanceClock(at('05-01'));
  expect(await linesOf(team)).toEqual(['1 for 20.00', '6 for 60.00']);
  expect([await balanceOf(team), await team.subscription('quantity')]).toEqual([600, { quantity: 6 }]);
  expect(await server.query('{ subscriptionSummary { monthlyRevenue { amount } } }')).toEqual({
    subscriptionSummary: { monthlyRevenue: [{ amount: '80.00' }] },
  });
});

test('spent seats stay owed, and the terms of a plan or profile bind a reduction', async () => {
  const server = await startShop(PLANS);
  const [greedy, modest, yearly] = await Promise.all(
    ['greedy', 'modest', 'yearly'].map((key) => itself(server, key)),
  );
  const { key } = await payer(server, { workflow: { subscriptionEndProrationMode: 'BILL_FULL_PERIOD' } });
  const [bound, arrears, whole, split] = [key, 'arrears', 'whole', 'split'].map((each) =>
    customerOf(server, each),
  );
  for (const customer of [greedy, modest]) await customer.subscribe('team');
  for (const customer of [bound, split]) await customer.subscribe('team', { quantity: 10 });
  await yearly.subscribe('yearly', { quantity: 10 });
  await arrears.subscribe('arrears', { quantity: 5 });
  await whole.subscribe('whole', { quantity: 10 });
  await server.advanceClock(at('04-07'));
  await whole.setSeats(5);
  await split.setSeats(11);
  await server.advanceClock(at('04-16'));

  for (const [customer, units] of [
    [greedy, 100_100],
    [modest, 25_100],
  ]) {
    await customer.setSeats(1001);
    await customer.use(units);
  }
  await yearly.use(1000);
  await server.advanceClock(at('04-16') + 1);
  await greedy.setSeats(1);
  await modest.setSeats(1);
  expect(await greedy.totals()).toEqual(['30.00', '5000.00']);
  expect((await linesOf(modest))[0]).toBe('1000 for -3750.00');
  await greedy.setSeats(1001);
  expect([await balanceOf(greedy), await greedy.totals()]).toEqual([0, ['30.00', '5000.00']]);

  await bound.setSeats(2);
  await bound.setSeats(10);
  expect(await bound.totals()).toEqual(['120.00']);

  await whole.setSeats(12);
  expect(await linesOf(whole)).toEqual(['2 for 20.00']);

  // Each invoice is credited for its own seats, newest first.
  await split.setSeats(1);
  expect((await linesOf(split)).slice(0, 2)).toEqual(['1 for -5.00', '9 for -45.00']);
  await split.setSeats(3);
  const { lines } = await readInvoice(
    server,
    await split.lastInvoice(),
    'lines { nodes { details { name quantity amount { amount } } } }',
  );
  expect(lines[0].details).toEqual([{ name: 'Flat fee', quantity: '2', amount: '10.00' }]);

  await arrears.setSeats(8);
  await yearly.setSeats(5);
  expect((await linesOf(yearly))[0]).toBe('5 for -550.00');
  await server.advanceClock(at('05-01'));
  expect((await arrears.lastInvoice()).lines).toMatchObject([
    { quantity: '8', total: '65.00', description: '5 to 8 seats, each for its own time' },
  ]);
  // April was spent. The other eleven months of the five seats that stayed can still go back.
  await yearly.act('Cancel');
  expect((await linesOf(yearly))[0]).toBe('5 for -550.68');
});

test('a change and a migration keep the seats, and say so when they cannot', async () => {
  const server = await startShop(PLANS);
  const team = customerOf(server);
  await team.subscribe('team', { quantity: 5 });
  await server.advanceClock(at('04-16'));
  await team.use(400);
  await team.setSeats(3, LATER);

  await team.changeTo('business');
  expect(await linesOf(team)).toEqual(['1 for -10.00', '5 for -25.00', '5 for 75.00']);
  expect([await balanceOf(team), (await team.upcoming()).amounts]).toEqual([2100, ['90.00']]);

  const { id } = team;
  expect(await team.changeTo('business', { quantity: 7 })).toMatchObject({ id });
  expect(await linesOf(team)).toEqual(['2 for 30.00']);

  await applyCatalog(server, { plans: [plan('business', [seat(40)])] });
  await team.act('Migrate');
  expect(await linesOf(team)).toContain('7 for 140.00');
  await applyCatalog(server, { plans: [plan('business', [fee(100)])] });
  expect((await team.refusal('Migrate')).message).toContain('has 7 seats');

  const preview = `{ preview: subscriptionChangePreview(input: { id: "${team.id}", planKey: "solo" }) { droppedSeats } }`;
  expect(await server.query(preview)).toEqual({ preview: { droppedSeats: 6 } });
  await team.changeTo('solo');
  expect(await team.subscription('quantity')).toEqual({ quantity: 1 });
});

test('a migration changes nothing of what fewer seats or a cancellation give back later', async () => {
  const quota = { proRatingConfig: { creditMode: 'time_or_quota' } };
  const versions = (description) => [
    plan('quota', [seat(10), { ...perSeat(100), perSeat: false }], { ...quota, description }),
    plan('own', [seat(10), perSeat(100)], { ...open, description }),
  ];
  const server = await startShop(versions('First'));
  const [shrinking, early, late] = ['shrinking', 'early', 'late'].map((key) => customerOf(server, key));
  await shrinking.subscribe('quota', { quantity: 4 });
  for (const customer of [early, late]) await customer.subscribe('own', { quantity: 4 });
  await shrinking.use(70);
  await early.use(400);
  await server.advanceClock(at('04-11'));
  await applyCatalog(server, { plans: versions('Second') });
  for (const customer of [shrinking, early, late]) await customer.act('Migrate');
  await late.use(280);
  await server.advanceClock(at('04-16'));

  await shrinking.setSeats(1);
  await (await itself(server, 'early')).act('Cancel', { id: early.id });
  await (await itself(server, 'late')).setSeats(1, { id: late.id });

  // Three seats for half the month; nothing, as all is spent; and the 120 units that three seats have left.
  const billed = await Promise.all([shrinking, early, late].map((customer) => billedFor(customer, 'Seat')));
  expect(billed).toEqual(['25.00', '40.00', '28.00']);
});

test('a moment with many seats does not buy their free units', async () => {
  const free = (usage, fields) => tokens(1, { perSeat: true, discounts: { usage }, ...fields });
  const server = await startShop([
    plan('units', [seat(10), free(100)], open),
    plan('peak', [seat(10), free(10, { key: 'peak', featureKey: 'peak' })], open),
  ]);
  const [spender, overdrawn, spiker, grower] = await Promise.all(
    ['spender', 'overdrawn', 'spiker', 'grower'].map((key) => itself(server, key)),
  );
  for (const customer of [spender, overdrawn]) await customer.subscribe('units');
  for (const customer of [spiker, grower]) await customer.subscribe('peak');
  await overdrawn.use(1000);
  await grower.use(10);
  await server.advanceClock(at('04-16'));
  for (const customer of [spender, overdrawn, spiker, grower]) await customer.setSeats(11);
  await spender.use(1100);
  await grower.use(115);
  await server.advanceClock(at('04-16') + 1);
  for (const customer of [spender, overdrawn, spiker]) await customer.setSeats(1);
  await spiker.use(100);
  await server.advanceClock(at('05-01'));

  const billed = (name) =>
    Promise.all([spender, overdrawn, spiker, grower].map((each) => billedFor(each, name)));
  // With May's seats.
  expect(await billed('Seat')).toEqual(['70.00', '20.00', '20.00', '170.00']);
  expect(await billed('Tokens')).toEqual(['0.00', '900.00', '90.00', '5.00']);
});

test('fewer seats from the next cycle wait for a yearly fee to run out, and more do not', async () => {
  const team = customerOf(shop(), 'waiting');
  await team.subscribe('yearly', { quantity: 5 });

  const dateOf = async (quantity) => (await team.preview('QuantitySet', { quantity, ...LATER })).effectiveAt;

  expect([await dateOf(2), await dateOf(9)]).toEqual([iso('2027-04-01T00:00:00Z'), iso('05-01')]);
});

test('a change in the instant of the start shows the seats added, and a repeat does nothing', async () => {
  const team = customerOf(shop(), 'quick');
  await team.subscribe('team', { quantity: 5 });

  await team.setSeats(8);
  await team.setSeats(8);

  expect([await team.totals(), await linesOf(team)]).toEqual([['70.00', '30.00'], ['3 for 30.00']]);
  expect(await team.events()).toEqual(['subscription.created', 'subscription.updated']);
});

test("a prorated seat's price has only the digits that it needs", async () => {
  const team = customerOf(shop(), 'thirds');
  await team.subscribe('business', { quantity: 7, billingAnchor: iso('04-11') });

  const { lines } = await readInvoice(
    shop(),
    await team.lastInvoice(),
    'lines { nodes { details { unitAmount { amount } amount { amount } } } }',
  );

  // Ten of the 31 days since March 11.
  expect(lines[0].details).toEqual([{ unitAmount: '9.677', amount: '67.74' }]);
});

test.each([
  ['team', 0, 'INVALID'],
  ['team', -1, 'INVALID'],
  ['team', 1_000_001, 'INVALID'],
  ['solo', 2, 'INVALID'],
  ['trial', 26, 'LIMIT_EXCEEDED'],
])("customers can't have the %s plan for %i seats", async (planKey, quantity, code) => {
  const customer = await itself(shop(), `${planKey}${quantity}`);
  const problem = { code, field: ['input', 'quantity'] };

  expect(await customer.refusal('Create', { planKey, quantity })).toMatchObject(problem);
  await customer.subscribe(planKey);
  expect(await customer.refusal('QuantitySet', { quantity })).toMatchObject(problem);
});

test("an organization's admin sets its seats, and a member can't", async () => {
  const [admin, member] = await Promise.all(
    ['admin', 'member'].map(async (role) =>
      customerOf(shop(), 'org_acme', await shop().token(`user_${role}_acme`)),
    ),
  );
  await admin.subscribe('team', { quantity: 2 });
  await admin.setSeats(3);

  const { errors } = await member.request('QuantitySet', { id: admin.id, quantity: 4 });

  expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' } }]);
  expect(await admin.subscription('quantity')).toEqual({ quantity: 3 });
});
