import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areAligned } from '../../platform/pricing/cadences.js';
import { Catalog } from '../../platform/pricing/catalog.js';
import { parseRateCard } from '../../platform/pricing/document/parse.js';
import { matchesFilter, matchesFilters } from '../../platform/pricing/filters.js';
import { mergeAddon } from '../../platform/pricing/merge-addon.js';

test.each([
  ['P1M', 'P1Y', true],
  ['P12M', 'P1Y', true],
  ['P6M', 'P3M', true],
  ['P1D', 'P1M', true],
  ['PT6H', 'P1Y', true],
  ['P1W', 'P4W', true],
  ['P5M', 'P1Y', false],
  ['P1W', 'P1M', false],
  ['P30D', 'P1M', false],
  ['P3W', 'P2W', false],
  ['P1M1D', 'P1M', false],
])('%s and %s align: %s', (left, right, expected) => {
  expect([areAligned(left, right), areAligned(right, left)]).toEqual([expected, expected]);
});

describe('filters', () => {
  test.each([
    [{ eq: 'a' }, 'a', 'A'],
    [{ ne: 'a' }, '', 'a'],
    [{ in: ['a', 'b'] }, 'b', 'c'],
    [{ nin: ['a', 'b'] }, 'c', 'b'],
    [{ like: 'eu-_%' }, 'eu-west', 'eu-'],
    [{ like: '100\\%' }, '100%', '1000'],
    [{ like: 'a.c' }, 'a.c', 'abc'],
    [{ nlike: '%test' }, 'live', 'a test'],
    [{ ilike: 'EU%' }, 'eu-west', 'us'],
    [{ nilike: 'EU%' }, 'us', 'eu'],
    [{ gt: 'a', lte: 'c' }, 'c', 'a'],
    [{ gte: 'a', lt: 'c' }, 'a', 'c'],
    [{ or: [{ eq: 'x' }, { and: [{ like: 'a%' }, { ne: 'ab' }] }] }, 'ac', 'ab'],
  ])('%j takes %j and not %j', (filter, passing, failing) => {
    expect([matchesFilter(filter, passing), matchesFilter(filter, failing)]).toEqual([true, false]);
  });

  test('a missing dimension is the empty string, whatever its name', () => {
    expect(matchesFilters({ constructor: { eq: '' }, region: { ne: 'eu' } }, { region: null })).toBe(true);
  });

  test('patterns match as their regular expressions do', () => {
    const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
    fc.assert(
      fc.property(text('a', 'b', '%', '_'), text('a', 'b', '😀'), (like, value) => {
        const expression = new RegExp(`^${like.replaceAll('%', '.*').replaceAll('_', '.')}$`, 'u');
        expect(matchesFilter({ like }, value)).toBe(expression.test(value));
      }),
      { seed: 11, numRuns: 1000 },
    );
  });
});

describe('merging an add-on', () => {
  const features = { feature: () => ({ meterSlug: 'seats', archivedAt: null }), poolOf: () => null };
  const card = (fields) =>
    parseRateCard(
      { key: 'seats', name: 'Seats', featureKey: 'seats', billingCadence: 'P1M', ...fields },
      [],
      features,
      'P1M',
    );
  const flat = (amount, paymentTerm) => ({ price: { type: 'flat', amount, paymentTerm } });
  const gives = (type, fields) => ({ entitlementTemplate: { type, ...fields } });
  const byUnit = { price: { type: 'unit', amount: 1 } };
  const merge = (base, extra, quantity = 1) =>
    mergeAddon(base ? [card(base)] : [], { key: 'extra', rateCards: [card(extra)] }, quantity, 'P1M');
  const allowance = (issueAfterReset) => gives('metered', { issueAfterReset });

  test('amounts and allowances add up once for each unit', () => {
    expect(merge({ ...flat('10'), ...allowance(5) }, { ...flat('0.1'), ...allowance(2) }, 3)).toEqual([
      card({ ...flat('10.3'), ...allowance(11) }),
    ]);
  });

  test('free units add up, and what only one side has is kept', () => {
    expect(
      merge({ ...byUnit, discounts: { usage: 100 } }, { ...allowance(7), discounts: { usage: 50 } }, 2),
    ).toEqual([card({ ...byUnit, ...allowance(14), discounts: { usage: 200 } })]);
  });

  test('an unmatched card is added, and a quantity of 0 adds nothing', () => {
    expect(merge(null, { ...flat('4'), ...gives('boolean') }, 2)).toEqual([
      card({ ...flat('8'), ...gives('boolean') }),
    ]);
    expect(merge(flat('10'), flat('4'), 0)).toEqual([card(flat('10'))]);
  });

  test.each([
    [flat(1), { featureKey: null }, 'features differ'],
    [flat(1), { billingCadence: 'P1Y' }, 'cadences differ'],
    [flat(1), byUnit, 'only flat prices'],
    [flat(1), flat(1, 'in_arrears'), 'payment terms differ'],
    [flat(1), { discounts: { percentage: 10 } }, 'percentage discount'],
    [flat(1), { discounts: { usage: 10 } }, 'no usage discount'],
    [gives('boolean'), allowance(1), 'different types'],
    [gives('static', { config: {} }), gives('static', { config: {} }), 'static entitlements'],
    [allowance(1), gives('metered', { usagePeriod: 'P1D' }), 'usage periods differ'],
  ])('refuses %j with %j', (base, extra, reason) => {
    expect(() => merge(base, extra)).toThrow(reason);
  });
});

test('a ref can name a plan by its key, and then gives its current version', () => {
  const version = (number, effectiveFrom, effectiveTo) => ({
    id: `v${number}`,
    key: 'pro',
    version: number,
    effectiveFrom,
    effectiveTo,
    soldAs: [],
  });
  const catalog = new Catalog({
    meters: [],
    features: [],
    addons: [],
    plans: [version(1, 10, 20), version(2, 20, null)],
  });

  expect([5, 15, 25].map((at) => catalog.soldPlan('AIRWALLEX', ['plan:pro'], at)?.id)).toEqual([
    undefined,
    'v1',
    'v2',
  ]);
  expect(catalog.soldPlan('AIRWALLEX', ['pro'], 25)).toBeNull();
});
