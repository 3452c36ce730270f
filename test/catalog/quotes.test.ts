import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startSharedServer } from '../support/server.js';
import { briefly, fullCatalog, PREVIEW } from './fixtures.js';
import { applyCatalog } from './support.js';

let server;
beforeAll(async () => {
  server = await startSharedServer();
  await applyCatalog(server, fullCatalog());
});
afterAll(() => server.stop());

const unit = (amount, fields = {}) => ({ type: 'UNIT', amount, ...fields });
const preview = async (variables) =>
  (await server.query(PREVIEW, { currency: 'USD', ...variables }, null)).pricePreview;

describe('pricePreview', () => {
  test.each([
    ['a tie rounds away from zero', 'USD', unit('0.005'), '1', '0.01'],
    ['a tie after an even digit too', 'USD', unit('0.025'), '1', '0.03'],
    ['a tie that a double would round down', 'USD', unit('1.005'), '1', '1.01'],
    ['just under a tie', 'USD', unit('0.00499999999999999999999'), '1', '0.00'],
    ['the line is rounded, not each unit', 'USD', unit('0.004'), '1000', '4.00'],
    ['yen have no decimals', 'JPY', unit('0.5'), '5', '3'],
    ['a flat fee in yen', 'jpy', { type: 'FLAT', amount: 300 }, '0', '300'],
    ['a minimum in yen', 'JPY', unit('1', { minimumAmount: '99.5' }), '10', '100'],
    ['dinars have three decimals', 'KWD', unit('0.0005'), '2469', '1.235'],
    ['dinars are padded', 'KWD', unit('2'), '1', '2.000'],
    ['a quantity above 2^53', 'USD', unit('0.01'), '9007199254740993', '90071992547409.93'],
    [
      'packages above 2^53',
      'USD',
      { type: 'PACKAGE', amount: 1, quantityPerPackage: 2 },
      '18014398509481985',
      '9007199254740993.00',
    ],
    [
      'a tier boundary above 2^53',
      'USD',
      {
        type: 'TIERED',
        mode: 'VOLUME',
        tiers: [{ upToAmount: '9007199254740992', flatPrice: 1 }, { flatPrice: 2 }],
      },
      '9007199254740993',
      '2.00',
    ],
  ])('%s', async (_name, currency, price, quantity, expected) => {
    expect((await preview({ currency, price, quantity })).total).toEqual({
      amount: expected,
      currency: currency.toUpperCase(),
    });
  });

  test('a number literal keeps all its digits', async () => {
    const { pricePreview } = await server.query(
      '{ pricePreview(currency: "USD", price: { type: UNIT, amount: 1 }, quantity: 9007199254740993) { total { amount } } }',
    );
    expect(pricePreview.total.amount).toBe('9007199254740993.00');
  });

  test('a discount that lands on a tie is rounded, and the line is the rest', async () => {
    const rated = await preview({ price: unit('0.05'), discounts: { percentage: 50 }, quantity: 1 });
    expect([rated.discountsTotal.amount, rated.total.amount]).toEqual(['0.03', '0.02']);
  });

  test('free units, tiers, the percentage and the maximum show in the lines', async () => {
    const tiers = [{ unitPrice: '0.125' }, { upToAmount: 100, unitPrice: 1, flatPrice: 10 }];
    const price = { type: 'TIERED', mode: 'GRADUATED', tiers, maximumAmount: 110 };

    const rated = await preview({ price, discounts: { usage: 50, percentage: 10 }, quantity: 350 });

    expect(rated).toMatchObject({
      freeQuantity: '50',
      billedQuantity: '300',
      amount: { amount: '135.00' },
      total: { amount: '110.00' },
    });
    expect(
      rated.lines.map(({ name, quantity, unitAmount, discounts, total }) =>
        [
          name,
          quantity,
          unitAmount.amount,
          ...discounts.map(({ reason, amount }) => `${reason} ${amount.amount}`),
          total.amount,
        ].join(' | '),
      ),
    ).toEqual([
      'Tier 1 (up to 100) | 100 | 1.00 | PERCENTAGE 10.00 | 90.00',
      'Tier 1 (up to 100), flat fee | 1 | 10.00 | PERCENTAGE 1.00 | 9.00',
      'Tier 2 (over 100) | 200 | 0.125 | PERCENTAGE 2.50 | MAXIMUM 11.50 | 11.00',
    ]);
  });

  test('the minimum is a charge that no discount touches', async () => {
    const rated = await preview({
      price: unit(1, { minimumAmount: 20 }),
      discounts: { percentage: 50 },
      quantity: 10,
    });
    expect(
      [rated.amount, rated.discountsTotal, rated.chargesTotal, rated.total].map(({ amount }) => amount),
    ).toEqual(['10.00', '5.00', '15.00', '20.00']);
  });

  test('bad arguments are refused with every problem', async () => {
    const price = {
      type: 'PACKAGE',
      amount: -1,
      quantityPerPackage: 0,
      multiplier: 2,
      minimumAmount: 9,
      maximumAmount: 3,
    };

    const { errors } = await server.request(
      PREVIEW,
      { currency: 'DOGE', price, discounts: { percentage: 101 }, quantity: -1 },
      null,
    );

    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
    expect(briefly(errors[0].extensions.problems).sort()).toEqual(
      [
        'currency',
        'discounts.percentage',
        'price.amount',
        'price.maximumAmount',
        'price.multiplier',
        'price.quantityPerPackage',
        'quantity',
      ].map((path) => `INVALID ${path}`),
    );
  });
});

describe("a plan's quote", () => {
  const QUOTE = `query ($usage: [QuoteUsageInput!], $addons: [QuoteAddonInput!], $phase: String) {
    plan(key: "studio") {
      quote(usage: $usage, addons: $addons, phase: $phase) {
        phase total { amount currency } oneTimeTotal { amount } items { rateCard { key } charge { total { amount } } }
      }
    }
  }`;
  const quote = async (variables) => (await server.query(QUOTE, variables, null)).plan.quote;
  const totalsOf = ({ items }) =>
    Object.fromEntries(items.map(({ rateCard, charge }) => [rateCard.key, charge.total.amount]));
  const usage = [
    { featureKey: 'renders', quantity: 11_000 },
    { featureKey: 'uploads', quantity: 221 },
  ];

  test('prices each card of the last phase', async () => {
    const result = await quote({ usage });

    // Renders: 1000 × 0.01 + 2 + 10000 × 0.001234567. Uploads: 121 that are not free, in 7 packages of 20.
    expect(totalsOf(result)).toEqual({ setup: '100.00', base: '30.00', renders: '24.35', uploads: '21.00' });
    expect(result).toMatchObject({
      phase: 'paid',
      total: { amount: '175.35', currency: 'EUR' },
      oneTimeTotal: { amount: '100.00' },
    });
  });

  test('merges add-ons by their quantity', async () => {
    const result = await quote({ usage, addons: [{ key: 'more_uploads', quantity: 2 }, { key: 'care' }] });
    expect(totalsOf(result)).toMatchObject({ uploads: '6.00', upload_pack: '9.00', support: '15.00' });
  });

  test('a trial is free', async () => {
    expect(await quote({ usage, phase: 'trial' })).toMatchObject({ items: [], total: { amount: '0.00' } });
  });

  test.each([
    [{ phase: 'gone' }, 'NOT_FOUND phase'],
    [{ phase: 'trial', addons: [{ key: 'more_uploads' }] }, 'NOT_FOUND addons.0.key'],
    [{ addons: [{ key: 'more_uploads', quantity: 6 }] }, 'INVALID addons.0.quantity'],
    [{ addons: [{ key: 'care', quantity: 2 }] }, 'INVALID addons.0.quantity'],
    [{ usage: [usage[0], usage[0]] }, 'DUPLICATE usage.1.featureKey'],
  ])('refuses %j', async (variables, problem) => {
    const { errors } = await server.request(QUOTE, variables, null);
    expect(briefly(errors[0].extensions.problems)).toEqual([problem]);
  });
});

test('currencies say how they are rounded', async () => {
  const { currencies } = await server.query('{ currencies { code name symbol subunits } }', {}, null);
  expect(currencies.filter(({ code }) => ['JPY', 'KWD', 'USD'].includes(code))).toMatchObject([
    { code: 'JPY', subunits: 0 },
    { code: 'KWD', subunits: 3 },
    { code: 'USD', name: 'US Dollar', symbol: '$', subunits: 2 },
  ]);
});
