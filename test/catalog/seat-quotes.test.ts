import { afterAll, beforeAll, expect, test } from 'vitest';
import { at, customerOf, iso } from '../subscriptions/support.js';
import { startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { briefly, fee, sellingCatalog, simplePlan } from './fixtures.js';
import { applyCatalog } from './support.js';

let server;
beforeAll(async () => {
  server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso('04-01') });
  await applyCatalog(server, sellingCatalog());
  const calls = {
    key: 'calls',
    name: 'Calls',
    featureKey: 'calls',
    perSeat: true,
    billingCadence: 'P1M',
    price: { type: 'unit', amount: '0.1' },
    billsOverageOnly: true,
    entitlementTemplate: { type: 'metered', issueAfterReset: 100, isSoftLimit: true },
  };
  const seat = fee('3.33', { key: 'seat', perSeat: true, discounts: { percentage: 10 } });
  await applyCatalog(server, {
    features: [{ key: 'calls', name: 'Calls', meterSlug: 'tokens' }],
    plans: [
      simplePlan('mixed', [fee(7), seat, fee(5, { key: 'setup', billingCadence: null })]),
      simplePlan('overage', [calls]),
      simplePlan(
        'yearly',
        [
          {
            ...calls,
            billingCadence: 'P1Y',
            entitlementTemplate: { ...calls.entitlementTemplate, usagePeriod: 'P1M' },
          },
        ],
        { billingCadence: 'P1Y' },
      ),
    ],
    coupons: [
      { code: 'THIRD', percentOff: '33.3', duration: 'forever' },
      { code: 'ONLYONE', percentOff: 1, duration: 'once', maxRedemptions: 1 },
      { code: 'PAST', percentOff: 1, duration: 'once', expiresAt: iso('04-01') },
    ],
  });
});
afterAll(() => server.stop());

const QUOTE = '{ total { amount } items { total { amount } } coupon { discount { amount } periods } }';
const ask = (key, args) => server.request(`{ plan(key: "${key}") { quote(${args}) ${QUOTE} } }`, {}, null);
const quote = async (key, args) => (await ask(key, args)).data.plan.quote;

test.each([
  [1, 'TENOFF'],
  [7, 'third'],
  [1000, 'TenOff'],
])('a quote for %i seats with %s is the first invoice, line by line', async (quantity, couponCode) => {
  const quoted = await quote('mixed', `quantity: ${quantity}, couponCode: "${couponCode}"`);
  const customer = customerOf(server, `buyer_${quantity}`);
  await customer.subscribe('mixed', { quantity, couponCode });

  const invoice = await customer.lastInvoice();
  expect(quoted.total.amount).toBe(invoice.total);
  expect(quoted.items.map(({ total }) => total.amount).sort()).toEqual(invoice.amounts.sort());
});

test("usage is priced through its pool, after the seats' allowance", async () => {
  const usage = '[{ featureKey: "images", quantity: 100 }, { featureKey: "tokens", quantity: 10000 }]';
  // 600 credits, less 100 for each of 4 seats, at 0.02. Then 20% off 50 + 4.
  expect(await quote('team', `quantity: 4, usage: ${usage}, couponCode: "launch20"`)).toEqual({
    total: { amount: '43.20' },
    items: [{ total: { amount: '40.00' } }, { total: { amount: '3.20' } }],
    coupon: { discount: { amount: '10.80' }, periods: 3 },
  });
  const year = await quote('yearly', 'usage: { featureKey: "calls", quantity: 1300 }');
  expect(year.total.amount).toBe('10.00');
});

test('one code serves a whole page, and only the plans that it covers take it', async () => {
  const { plans } = await server.query(
    `{ plans { nodes { key quote(couponCode: "LAUNCH20") ${QUOTE} } } }`,
    {},
    null,
  );
  expect(plans.nodes.filter(({ quote }) => quote.coupon).map(({ key }) => key)).toEqual(['team']);
  expect((await quote('free', 'couponCode: "THIRD"')).coupon).toBeNull();
});

test("a code that can't be redeemed is refused as an unknown one is, and so are no seats", async () => {
  expect((await quote('mixed', 'couponCode: "ONLYONE"')).coupon.periods).toBe(1);
  await customerOf(server, 'first').subscribe('mixed', { couponCode: 'ONLYONE' });

  for (const code of ['ONLYONE', 'PAST', 'NEVER']) {
    const [{ extensions }] = (await ask('mixed', `couponCode: "${code}", quantity: 0`)).errors;
    expect(briefly(extensions.problems)).toEqual(['NOT_FOUND couponCode', 'INVALID quantity']);
  }
});

test('a quote of overage is what the period is billed', async () => {
  const customer = customerOf(server, 'heavy');
  await customer.subscribe('overage', { quantity: 3 });
  await sendUsage(server, { type: 'completion', subject: 'heavy', data: { tokens: 450 } });
  await server.advanceClock(at('05-02'));

  const { total } = await quote('overage', 'quantity: 3, usage: { featureKey: "calls", quantity: 450 }');
  expect([total.amount, (await customer.lastInvoice()).total]).toEqual(['15.00', '15.00']);
});

test('after ten wrong codes the public gets no answer to any, and a backend still does', async () => {
  const codeOf = async (code) => (await ask('mixed', `couponCode: "${code}"`)).errors?.[0].extensions.code;
  for (let index = 0; index < 10; index++) await codeOf(`TYPO${index}`);

  expect([await codeOf('TYPO'), await codeOf('TENOFF')]).toEqual(['RATE_LIMITED', 'RATE_LIMITED']);
  expect((await quote('mixed', 'quantity: 1')).total.amount).toBe('15.00');
  const { plan } = await server.query(`{ plan(key: "mixed") { quote(couponCode: "TENOFF") ${QUOTE} } }`);
  expect(plan.quote.total.amount).toBe('5.00');
});
