import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { subunitDigits } from '../../platform/money/money.js';
import { ratePeriod } from '../../platform/pricing/rating/rate.js';

const SEEDED = { seed: 4217, numRuns: 300 };
const NO_COMMITMENTS = { minimumAmount: null, maximumAmount: null };

const decimals = (most, places) =>
  fc.bigInt(0n, most).map((digits) => new Decimal(String(digits)).dividedBy(10 ** places).toFixed());
const amount = decimals(10n ** 7n, 5);
const quantity = fc.oneof(decimals(300n, 0), decimals(10n ** 6n, 3), decimals(10n ** 22n, 2));

const tiersOf = (price) =>
  fc
    .uniqueArray(fc.integer({ min: 1, max: 200 }), { maxLength: 4 })
    .chain((bounds) =>
      fc.tuple(
        ...[...bounds.sort((left, right) => left - right).map(String), null].map((bound) =>
          fc.record({ upToAmount: fc.constant(bound), flatPrice: fc.option(price), unitPrice: price }),
        ),
      ),
    );

const commitments = fc.tuple(fc.option(amount), fc.option(amount)).map(([minimumAmount, more]) => ({
  minimumAmount,
  maximumAmount: more && new Decimal(more).plus(minimumAmount ?? 0).toFixed(),
}));

const model = fc.oneof(
  fc.record({ type: fc.constant('UNIT'), amount }),
  fc.record({ type: fc.constant('DYNAMIC'), multiplier: amount }),
  fc.record({
    type: fc.constant('PACKAGE'),
    amount,
    quantityPerPackage: fc.constantFrom('0.3', '1', '7', '1000'),
  }),
  fc.record({
    type: fc.constant('TIERED'),
    mode: fc.constantFrom('GRADUATED', 'VOLUME'),
    tiers: tiersOf(amount),
  }),
);

const rating = fc.record({
  currency: fc.constantFrom('USD', 'JPY', 'KWD'),
  price: fc.tuple(model, commitments).map(([price, bounds]) => ({ ...price, ...bounds })),
  discounts: fc.record({ percentage: fc.option(decimals(10_000n, 2)), usage: fc.option(decimals(100n, 0)) }),
  quantity,
});

test('lines are whole subunits, never negative, and add up to the totals', () => {
  fc.assert(
    fc.property(rating, (input) => {
      const { lines, total, amount, chargesTotal, discountsTotal } = ratePeriod(input);
      for (const line of lines) {
        expect(line.total).toMatch(/^\d/);
        expect(new Decimal(line.total).decimalPlaces()).toBeLessThanOrEqual(subunitDigits(input.currency));
        expect(sum([line.total, ...line.discounts.map((discount) => discount.amount)]).toFixed()).toBe(
          line.amount,
        );
      }
      expect(new Set(lines.map(({ key }) => key)).size).toBe(lines.length);
      expect(sum(lines.map((line) => line.total)).toFixed()).toBe(total);
      expect(sum([amount, chargesTotal]).minus(discountsTotal).toFixed()).toBe(total);
    }),
    SEEDED,
  );
});

test('commitments only clamp what the price would be without them', () => {
  fc.assert(
    fc.property(rating, (input) => {
      const { minimumAmount, maximumAmount } = input.price;
      const unbounded = new Decimal(
        ratePeriod({ ...input, price: { ...input.price, ...NO_COMMITMENTS } }).total,
      );
      const clamped = unbounded.clampedTo(minimumAmount ?? 0, maximumAmount ?? Infinity);
      expect(ratePeriod(input).total).toBe(clamped.toDecimalPlaces(subunitDigits(input.currency)).toFixed());
      expect(ratePeriod({ ...input, skipMinimum: true }).chargesTotal).toBe('0');
    }),
    SEEDED,
  );
});

test('more usage never costs less, except at a volume price', () => {
  fc.assert(
    fc.property(rating, quantity, (input, more) => {
      fc.pre(input.price.mode !== 'VOLUME');
      const later = ratePeriod({ ...input, quantity: sum([input.quantity, more]) });
      expect(new Decimal(later.total).gte(ratePeriod(input).total)).toBe(true);
    }),
    SEEDED,
  );
});

test('free units are as if they had not been used', () => {
  fc.assert(
    fc.property(rating, (input) => {
      const less = new Decimal(input.quantity).minus(input.discounts.usage ?? 0);
      const plain = ratePeriod({ ...input, quantity: less, discounts: { ...input.discounts, usage: null } });
      expect(ratePeriod(input).lines).toEqual(plain.lines);
    }),
    SEEDED,
  );
});

test('tiers cost what counting unit by unit does', () => {
  fc.assert(
    fc.property(tiersOf(decimals(500n, 0)), fc.nat(260), (tiers, used) => {
      const tierOf = (unit) =>
        tiers.find(({ upToAmount }) => upToAmount === null || unit <= Number(upToAmount));
      const units = Array.from({ length: used }, (_, index) => tierOf(index + 1));
      const add = (values) => values.reduce((total, value) => total + Number(value), 0);
      const totalAt = (mode) =>
        Number(
          ratePeriod({
            currency: 'JPY',
            price: { type: 'TIERED', mode, tiers, ...NO_COMMITMENTS },
            quantity: String(used),
          }).total,
        );

      const reached = [...new Set([tiers[0], ...units])];
      expect(totalAt('GRADUATED')).toBe(
        add(units.map((tier) => tier.unitPrice)) + add(reached.map((tier) => tier.flatPrice)),
      );
      expect(totalAt('VOLUME')).toBe(used * Number(tierOf(used).unitPrice) + Number(tierOf(used).flatPrice));
    }),
    SEEDED,
  );
});
