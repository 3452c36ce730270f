import { expect, test } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { pagesOf } from '../invoicing/pdf-text.js';
import { payer, perform, readInvoice } from '../invoicing/support.js';
import { company } from '../support/clerk.js';
import { portalToken } from '../support/credentials.js';
import { onServer } from '../support/databases.js';
import { startServer } from '../support/server.js';
import {
  at,
  billedFor,
  customerOf,
  fee,
  iso,
  phase,
  plan,
  report,
  seat,
  sharedShop,
  sso,
  startShop,
  tokens,
  voidInvoice,
} from './support.js';

const open = { selfService: true };
const PLANS = [
  plan('basic', [fee(30)], open),
  plan('pro', [fee(90)], open),
  plan('team', [fee(20, { discounts: { percentage: 50 } }), seat(10)], open),
  plan('metered', [fee(4), tokens(0.01)], open),
  plan('trial', [], { ...open, phases: [phase('trial', 'P1M', sso), phase('paid', null, fee(30))] }),
  plan('yearly', [fee(300, { billingCadence: 'P1Y' })], { ...open, billingCadence: 'P1Y' }),
  plan('euro', [fee(30)], { ...open, currency: 'EUR' }),
];
const TEN = { amountOff: '10', currency: 'USD' };
const COUPONS = [
  {
    code: 'Launch20',
    percentOff: 20,
    duration: 'repeating',
    periods: 2,
    planKeys: ['basic', 'team', 'trial'],
  },
  { code: 'TENOFF', ...TEN, duration: 'once' },
  { code: 'ALWAYS10', ...TEN, duration: 'forever' },
  { code: 'FREE', percentOff: 100, duration: 'once' },
  { code: 'OLD', percentOff: 5, duration: 'once', expiresAt: iso('04-01') },
  { code: 'ONE', percentOff: 5, duration: 'once', maxRedemptions: 1 },
];
const COUPON = 'coupon { code periodsLeft startsAt endsAt }';

const shop = sharedShop(PLANS, {
  coupons: COUPONS,
  prepare: (server) => server.deliver(...company('acme').identity),
});

async function subscriber(server, key, planKey, couponCode, input) {
  const customer = customerOf(server, key);
  await customer.subscribe(planKey, { couponCode, ...input });
  return customer;
}

const revenueOf = async (server) =>
  (await server.query('{ subscriptionSummary { monthlyRevenue { amount } } }')).subscriptionSummary
    .monthlyRevenue[0].amount;
const redemptionsOf = async (server, code) =>
  (await server.query(`{ couponRedemptions(code: "${code}") { totalCount } }`)).couponRedemptions.totalCount;

test('a coupon lasts its periods, of which a trial uses none, and revenue is net of it meanwhile', async () => {
  const server = await startShop(PLANS, { coupons: COUPONS });
  const repeating = await subscriber(server, 'repeating', 'basic', ' launch20');
  const trial = await subscriber(server, 'trial', 'trial', 'LAUNCH20');
  const once = await subscriber(server, 'once', 'basic', 'TENOFF');
  const forever = await subscriber(server, 'forever', 'basic', 'ALWAYS10');
  expect(await trial.subscription(`${COUPON} nextPaymentAmount { amount }`)).toEqual({
    coupon: { code: 'Launch20', periodsLeft: 2, startsAt: iso('05-01'), endsAt: iso('07-01') },
    nextPaymentAmount: { amount: '24.00' },
  });
  expect([(await repeating.upcoming()).total, (await once.upcoming()).total]).toEqual(['24.00', '30.00']);
  expect(await revenueOf(server)).toBe('64.00');

  await server.advanceClock(at('07-01'));

  expect(await repeating.totals()).toEqual(['24.00', '24.00', '30.00', '30.00']);
  expect(await trial.totals()).toEqual(['24.00', '24.00', '30.00']);
  expect(await once.totals()).toEqual(['20.00', '30.00', '30.00', '30.00']);
  expect(await forever.totals()).toEqual(['20.00', '20.00', '20.00', '20.00']);
  expect([await repeating.subscription(COUPON), await revenueOf(server)]).toEqual([
    { coupon: null },
    '110.00',
  ]);
});

test('a period that is cut, or billed on several invoices, has its coupon once', async () => {
  const server = await startShop(PLANS, { coupons: COUPONS });
  const [changing, leaving, stretching] = await Promise.all(
    ['changing', 'leaving', 'stretching'].map((key) => subscriber(server, key, 'basic', 'TENOFF')),
  );
  const [kept, dropped] = await Promise.all(
    ['kept', 'dropped'].map((key) => subscriber(server, key, 'basic', 'LAUNCH20')),
  );
  const metered = await subscriber(server, 'metered', 'metered', 'TENOFF');
  const seated = await subscriber(server, 'seated', 'team', 'ALWAYS10');
  const free = await subscriber(server, 'free', 'basic', 'FREE');
  await report(server, await leaving.lastInvoice(), 'PAID');
  await server.advanceClock(at('04-16'));

  expect((await changing.preview('Change', { planKey: 'pro' })).invoice.total.amount).toBe('30.00');
  await changing.changeTo('pro');
  expect((await changing.lastInvoice()).amounts).toEqual(['-10.00', '40.00']);

  await leaving.act('Cancel');
  await free.act('Cancel');
  expect([await leaving.credit(), await free.credit()]).toEqual(['10.00', '0.00']);
  expect(await free.invoices()).toMatchObject([{ status: 'PAID', total: '0.00' }, { total: '0.00' }]);

  await seated.setSeats(3);
  expect((await seated.lastInvoice()).amounts).toEqual(['10.00']);

  await kept.changeTo('team');
  const preview = `{ preview: subscriptionChangePreview(input: { id: "${dropped.id}", planKey: "pro" }) { droppedCouponCode } }`;
  expect(await server.query(preview)).toEqual({ preview: { droppedCouponCode: 'Launch20' } });
  await dropped.changeTo('pro');
  expect((await dropped.lastInvoice()).amounts).toEqual(['-12.00', '45.00']);

  await stretching.changeTo('yearly', { timing: 'NEXT_BILLING_CYCLE' });
  await metered.use(200);
  await metered.invoiceNow();
  await metered.use(300);
  await server.advanceClock(at('05-02'));
  await metered.use(400, '04-30');
  await server.advanceClock(at('06-02'));

  // April comes to 4 + 2 + 3 + 4, and the coupon pays for 10 of it.
  expect(await metered.totals()).toEqual(['0.00', '0.00', '4.00', '7.00']);
  expect(await changing.totals()).toEqual(['20.00', '30.00', '90.00', '90.00']);
  expect(await kept.totals()).toEqual(['24.00', '0.00', '16.00', '20.00']);
  expect(await stretching.totals()).toEqual(['20.00', '275.34']);
});

test("it comes after a card's own discount and before tax and credit, and a credit note gives back what was paid", async () => {
  const server = shop();
  const buyer = await payer(server, { taxRates: [{ name: 'VAT', percent: 10 }] });
  await buyer.grant('5');
  const customer = await subscriber(server, buyer.key, 'team', 'TENOFF', { quantity: 2 });

  const [invoice] = await buyer.invoices();
  expect(invoice).toMatchObject({ subtotal: '40.00', discount: '20.00', tax: '2.00', total: '17.00' });
  const { lines, pdfUrl } = await readInvoice(
    server,
    invoice,
    'pdfUrl lines { nodes { details { couponCode amount { amount } } } }',
  );
  expect(lines.slice(0, 2).map(({ details }) => details.at(-1))).toEqual([
    { couponCode: 'TENOFF', amount: '-3.33' },
    { couponCode: 'TENOFF', amount: '-6.67' },
  ]);
  const pdf = Buffer.from(await (await fetch(server.url + pdfUrl)).arrayBuffer());
  expect(pagesOf(pdf)[0]).toMatch(/Seat.* Flat fee 2 \S*10\.00 \S*20\.00 Coupon TENOFF \S*6\.67/);

  await report(server, await customer.lastInvoice(), 'PAID');
  const input = { invoiceId: invoice.id, settlement: 'CREDIT_BALANCE', reason: 'Goodwill' };
  expect(
    (await perform(server, 'creditNoteCreate', input, 'creditNote { total { amount } }')).creditNote,
  ).toEqual({ total: '22.00' });
});

test('a migration leaves a yearly fee on a monthly plan the discount that it had, and gives further seats none', async () => {
  const yearly = (description) => plan('mixed', [seat(365, { billingCadence: 'P1Y' })], { description });
  const server = await startShop([...PLANS, yearly('First')], { coupons: COUPONS });
  const [same, grown] = await Promise.all(
    ['same', 'grown'].map((key) => subscriber(server, key, 'mixed', 'FREE')),
  );
  await server.advanceClock(at('06-13'));
  await applyCatalog(server, { plans: [yearly('Second')] });

  await same.act('Migrate');
  await grown.act('Migrate', { quantity: 3 });

  expect([await same.totals(), await grown.totals()]).toEqual([
    ['0.00', '0.00'],
    ['0.00', '584.00'],
  ]);
});

test('a migration keeps a percentage on the yearly seats that were added while it ran', async () => {
  const yearly = (description) => plan('team', [seat(365, { billingCadence: 'P1Y' })], { description });
  const server = await startShop([yearly('First')], { coupons: [{ ...COUPONS[0], planKeys: undefined }] });
  const customer = await subscriber(server, 'grown', 'team', 'LAUNCH20');
  await server.advanceClock(at('05-01'));
  await customer.setSeats(2);
  await server.advanceClock(at('06-13'));
  await applyCatalog(server, { plans: [yearly('Second')] });

  await customer.act('Migrate');

  expect(await customer.totals()).toEqual(['292.00', '268.00', '0.00']);
});

test('seats that are added after a migration of a fee that is not prorated begin when they are added', async () => {
  const whole = (description) =>
    plan('whole', [seat(100, { billingCadence: 'P1Y' })], {
      description,
      proRatingConfig: { enabled: false },
    });
  const server = await startShop([...PLANS, whole('First')], { coupons: COUPONS });
  const customer = await subscriber(server, 'whole', 'whole', 'FREE', { quantity: 4 });
  await server.advanceClock(at('04-16'));
  await applyCatalog(server, { plans: [whole('Second')] });
  await customer.act('Migrate');
  await server.advanceClock(at('06-13'));

  await customer.setSeats(5);

  expect((await customer.lastInvoice()).lines).toMatchObject([
    { quantity: '1', total: '100.00', period: { from: iso('06-13') } },
  ]);
});

test('what a credit takes back of an amount goes to what was billed before it', async () => {
  const server = await startShop(PLANS, { coupons: COUPONS });
  const fewer = await subscriber(server, 'fewer', 'team', 'TENOFF', { quantity: 4 });
  const cheaper = await subscriber(server, 'cheaper', 'basic', 'TENOFF');
  const [invoiced, waiting] = await Promise.all(
    ['invoiced', 'waiting'].map((key) => subscriber(server, key, 'metered', 'TENOFF')),
  );
  for (const customer of [invoiced, waiting]) await customer.use(2000);
  await server.advanceClock(at('04-10'));
  await invoiced.invoiceNow();
  await server.advanceClock(at('04-16'));

  await fewer.setSeats(2);
  await cheaper.changeTo('metered');
  for (const customer of [invoiced, waiting]) await customer.act('Cancel');
  await server.advanceClock(at('04-20'));

  // April comes to 10 + 30, to 15 + 2, and twice to 2 + 20.
  const billed = await Promise.all([fewer, cheaper, invoiced, waiting].map((each) => billedFor(each)));
  expect(billed).toEqual(['30.00', '7.00', '12.00', '12.00']);
});

test('a coupon that waits for the next cycle still does after a change, and the running one stays', async () => {
  const server = await startShop(PLANS, { coupons: COUPONS });
  const customer = await subscriber(server, 'waiting', 'basic', 'ALWAYS10');
  await server.advanceClock(at('04-16'));
  await customer.act('CouponRedeem', { couponCode: 'FREE' });

  await customer.changeTo('pro');
  await server.advanceClock(at('06-01'));

  expect(await customer.totals()).toEqual(['20.00', '30.00', '0.00', '90.00']);
});

test('billingState follows seats and coupons, and the audit log has each change without the code', async () => {
  const customer = customerOf(shop(), 'watched', await portalToken(shop(), 'watched'));
  const { id } = await customer.subscribe('team');
  const state = await shop()
    .socket()
    .subscribe(
      'subscription { billingState(customerKey: "watched") { subscriptions { nodes { quantity coupon { code } } } } }',
    );
  const becomes = (expected) =>
    expect.poll(() => state.values.at(-1)?.subscriptions.nodes).toEqual([expected]);

  await customer.setSeats(3);
  await becomes({ quantity: 3, coupon: null });
  await customer.act('CouponRedeem', { couponCode: 'tenoff' });
  await becomes({ quantity: 3, coupon: { code: 'TENOFF' } });
  await customerOf(shop(), 'watched').act('CouponRemove', { id });
  await becomes({ quantity: 3, coupon: null });

  const { auditEntries } = await shop().query(
    `{ auditEntries(resourceId: "${id}", first: 3) { nodes { action resources { id } } } }`,
  );
  expect(auditEntries.nodes).toEqual(
    ['CouponRemove', 'CouponRedeem', 'QuantitySet'].map((action) => ({
      action: `subscription${action}`,
      resources: [{ id }],
    })),
  );
});

test('lines that a void returns have their discount again', async () => {
  const customer = await subscriber(shop(), 'voided', 'basic', 'TENOFF');

  await voidInvoice(shop(), await customer.lastInvoice(), 'PENDING');
  await customer.invoiceNow();

  expect(await customer.totals()).toEqual(['20.00', '20.00']);
});

test('one coupon replaces another from the next cycle, and a backend removes one', async () => {
  const server = await startShop(PLANS, { coupons: COUPONS });
  const replaced = await subscriber(server, 'replaced', 'basic', 'ALWAYS10');
  const removed = await subscriber(server, 'removed', 'basic', 'ALWAYS10');
  const staying = customerOf(server, 'staying', await portalToken(server, 'staying'));
  const { id } = await staying.subscribe('basic');
  await server.advanceClock(at('04-16'));

  await replaced.act('CouponRedeem', { couponCode: 'launch20' });
  await replaced.act('CouponRedeem', { couponCode: 'launch20' });
  expect(await staying.changeTo('basic', { couponCode: 'TENOFF' })).toMatchObject({ id });
  expect(await staying.events()).toEqual(['subscription.created', 'subscription.updated']);
  const running = removed.id;
  await removed.changeTo('pro', { timing: 'NEXT_BILLING_CYCLE' });
  await removed.act('CouponRemove', { id: running });
  await server.advanceClock(at('07-01'));

  expect(await replaced.totals()).toEqual(['20.00', '24.00', '24.00', '30.00']);
  expect(await staying.totals()).toEqual(['30.00', '20.00', '30.00', '30.00']);
  expect(await removed.totals()).toEqual(['20.00', '90.00', '90.00', '90.00']);
  expect(await redemptionsOf(server, 'always10')).toBe(2);
});

test.each([
  ['basic', 'LAUNCH2', 'NOT_FOUND', 'There is no coupon with this code.'],
  ['basic', '', 'NOT_FOUND', 'There is no coupon with this code.'],
  ['basic', 'OLD', 'INVALID', 'This coupon has expired.'],
  ['pro', 'LAUNCH20', 'INVALID', "This coupon can't be used for this plan."],
  ['euro', 'TENOFF', 'INVALID', "This coupon can't be used for a plan in EUR."],
])('the %s plan refuses the code "%s", and nothing is made', async (planKey, couponCode, code, message) => {
  const customer = customerOf(shop(), 'refused');

  const problem = await customer.refusal('Create', { planKey, couponCode });

  expect(problem).toEqual({ code, message, field: ['input', 'couponCode'] });
  expect(await customer.read('key')).toBeNull();
});

test('a customer who keeps giving wrong codes has to wait, and a backend does not', async () => {
  const guesser = customerOf(shop(), 'guesser', await portalToken(shop(), 'guesser'));
  const { id } = await guesser.subscribe('basic');
  for (let index = 0; index < 10; index++)
    await guesser.preview('Change', { planKey: 'pro', couponCode: `GUESS${index}` });

  const { errors } = await guesser.request('CouponRedeem', { couponCode: 'TENOFF' });

  expect(errors[0].extensions.code).toBe('RATE_LIMITED');
  await customerOf(shop(), 'guesser').act('CouponRedeem', { id, couponCode: 'TENOFF' });
});

test('a customer redeems a code once, and one whose subscription never started does not count', async () => {
  const early = await subscriber(shop(), 'early', 'basic', 'ONE', { startsAt: iso('05-01') });
  const input = { planKey: 'basic', couponCode: 'one' };
  expect(await customerOf(shop(), 'late').refusal('Create', input)).toMatchObject({ code: 'LIMIT_EXCEEDED' });

  await early.act('Delete');
  const late = await subscriber(shop(), 'late', 'basic', 'one');
  await late.act('Cancel');

  expect(await late.refusal('Create', input)).toMatchObject({ code: 'CONFLICT' });
  expect(await shop().query('{ couponRedemptions(code: "ONE") { nodes { customer { key } } } }')).toEqual({
    couponRedemptions: { nodes: [{ customer: { key: 'late' } }] },
  });
});

test("an organization's admin sees its coupon, and a member does not", async () => {
  const { id } = await subscriber(shop(), 'org_acme', 'basic', 'TENOFF');
  const seenBy = async (user) =>
    (
      await shop().query(
        `{ billingSubscription(id: "${id}") { coupon { code } } }`,
        {},
        await shop().token(user),
      )
    ).billingSubscription.coupon;

  expect([await seenBy('user_admin_acme'), await seenBy('user_member_acme')]).toEqual([
    { code: 'TENOFF' },
    null,
  ]);
});

test(
  'a race never redeems a code more often than it allows, nor twice for one customer',
  { timeout: 240_000 },
  async () => {
    const [buyers, most] = onServer ? [300, 100] : [12, 5];
    const server = await startShop(PLANS);
    const { DATABASE_URL } = server.environment;
    const replica = onServer
      ? await startServer({ DATABASE_URL, TOLLGRAPH_TEST_CLOCK: iso('04-01') })
      : server;
    await applyCatalog(server, {
      coupons: [{ code: 'RUSH', ...TEN, duration: 'once', maxRedemptions: most }],
    });

    const problems = await Promise.all(
      Array.from({ length: buyers }, (_, index) =>
        customerOf(index % 2 ? server : replica, `buyer${index}`).refusal('Create', {
          planKey: 'basic',
          couponCode: 'RUSH',
        }),
      ),
    );

    expect(problems.flatMap((problem) => problem?.code ?? [])).toEqual(
      Array(buyers - most).fill('LIMIT_EXCEEDED'),
    );
    expect(await redemptionsOf(server, 'RUSH')).toBe(most);
    expect(await server.query('{ invoices { totalCount } billingSubscriptions { totalCount } }')).toEqual({
      invoices: { totalCount: most },
      billingSubscriptions: { totalCount: most },
    });

    // Each redemption replaces the other code, so each request would be a new one if that were allowed.
    const codes = ['LEFT', 'RIGHT'];
    await applyCatalog(server, { coupons: codes.map((code) => ({ code, ...TEN, duration: 'once' })) });
    const { id } = await customerOf(server, 'eager').subscribe('basic');
    const answers = await Promise.all(
      Array.from({ length: most }, (_, index) =>
        customerOf(index % 2 ? server : replica, 'eager').refusal('CouponRedeem', {
          id,
          couponCode: codes[(index >> 1) % 2],
        }),
      ),
    );

    expect(new Set(answers.map((problem) => problem?.code))).toEqual(new Set([undefined, 'CONFLICT']));
    expect(await Promise.all(codes.map((code) => redemptionsOf(server, code)))).toEqual([1, 1]);
  },
);
