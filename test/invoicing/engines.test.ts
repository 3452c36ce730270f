import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { subunitDigits } from '../../platform/money/money.js';
import { spread } from '../../subgraphs/billing/invoicing/credit/account.js';
import {
  allows,
  availableActions,
  nextStep,
  PAYMENT_TRIGGERS,
  statusOf,
  transition,
  TRANSITIONS,
} from '../../subgraphs/billing/invoicing/lifecycle/machine.js';
import { DEFAULT_WORKFLOW } from '../../subgraphs/billing/invoicing/profiles/workflow.js';
import { matchRate, taxLines } from '../../subgraphs/billing/invoicing/tax.js';
import { allLines, creditToApply, lineTotal, totalsOf } from '../../subgraphs/billing/invoicing/totals.js';
import { taxViews } from '../../subgraphs/billing/invoicing/views.js';

const SEEDED = { seed: 20260301, numRuns: 300 };

// Rates are in tenths of a percent and amounts in subunits, so that the expectation needs only integers.
const RATES = { zero: 0, low: 77, high: 255 };
const rates = Object.entries(RATES).map(([code, rate]) => ({
  name: code,
  percent: String(rate / 10),
  country: null,
  state: null,
  code,
}));
const currencies = fc.constantFrom('USD', 'JPY', 'KWD');
const sketches = (least) =>
  fc.array(
    fc.record({
      charge: fc.integer({ min: least, max: 1_000_000 }),
      discount: fc.nat(50),
      code: fc.constantFrom(...Object.keys(RATES), 'unknown'),
      behavior: fc.constantFrom('INCLUSIVE', 'EXCLUSIVE'),
    }),
    { minLength: 1, maxLength: 12 },
  );
const major = (subunits, currency) => new Decimal(subunits).dividedBy(10 ** subunitDigits(currency));
const roundedQuotient = (top, bottom) =>
  Math.sign(top) * Math.floor((2 * Math.abs(top) + bottom) / (2 * bottom));

function linesOf(parts, currency) {
  const lines = parts.map(({ charge, discount, code, behavior }, index) => ({
    id: String(index),
    tax: { code, behavior },
    details: [
      { kind: 'CHARGE', amount: major(charge, currency).toFixed() },
      { kind: 'DISCOUNT', amount: major(-discount, currency).toFixed() },
    ],
  }));
  return taxLines(
    { lines, currency, workflow: DEFAULT_WORKFLOW, billedTo: { address: null } },
    { taxRates: rates },
  );
}

test('lines add up to totals, with tax, discounts and credit', () => {
  fc.assert(
    fc.property(currencies, sketches(-1_000_000), fc.nat(2_000_000), (currency, parts, balance) => {
      const lines = linesOf(parts, currency);
      const invoice = {
        id: 'i',
        lines,
        creditApplied: creditToApply(lines, major(balance, currency)).toFixed(),
      };
      const totals = totalsOf(invoice);

      let [charges, tax] = [0, 0];
      for (const { charge, discount, code, behavior } of parts) {
        const [net, rate] = [charge - discount, RATES[code] ?? 0];
        const lineTax = roundedQuotient(net * rate, behavior === 'INCLUSIVE' ? 1000 + rate : 1000);
        tax += lineTax;
        charges += behavior === 'INCLUSIVE' ? net : net + lineTax;
      }
      const same = (actual, subunits) => expect(actual.toFixed()).toBe(major(subunits, currency).toFixed());
      const total = Math.max(charges - balance, 0);
      same(totals.total, total);
      same(totals.creditCarried, Math.max(-charges, 0));
      same(sum(allLines(invoice).map(lineTotal)), total);
      same(
        totals.subtotal
          .minus(totals.discount)
          .plus(totals.taxExclusive)
          .minus(totals.creditApplied)
          .plus(totals.creditCarried),
        total,
      );
      same(totals.taxExclusive.plus(totals.taxInclusive), tax);
      same(sum(taxViews(lines, currency).map(({ amount }) => amount.amount)), tax);
    }),
    SEEDED,
  );
});

test('credit notes of any sizes never exceed a line, and in the end give back exactly its tax', () => {
  fc.assert(
    fc.property(
      currencies,
      sketches(51),
      fc.array(fc.integer({ min: 1, max: 99 }), { maxLength: 4 }),
      (currency, parts, percents) => {
        const entries = linesOf(parts, currency).map((line) => ({
          line,
          credited: new Decimal(0),
          tax: new Decimal(0),
        }));
        for (const percent of [...percents, 100]) {
          const open = entries.filter(({ line, credited }) => lineTotal(line).gt(credited));
          const left = sum(open.map(({ line, credited }) => lineTotal(line).minus(credited)));
          const amount = left.times(percent / 100).toDecimalPlaces(subunitDigits(currency));
          const shares = spread(
            amount,
            open.map(({ line, credited, tax }) => ({
              line,
              left: lineTotal(line).minus(credited),
              taxLeft: tax.negated().plus(line.taxed?.amount ?? 0),
            })),
            currency,
          );
          expect(sum(shares.map(({ total }) => total)).toFixed()).toBe(amount.toFixed());
          for (const { line, total, tax } of shares) {
            const entry = entries[line.id];
            Object.assign(entry, { credited: entry.credited.plus(total), tax: entry.tax.plus(tax) });
            expect(total.gt(0) && entry.credited.lte(lineTotal(line))).toBe(true);
          }
        }
        expect(entries.map(({ tax }) => tax.toFixed())).toEqual(
          entries.map(({ line }) => line.taxed?.amount ?? '0'),
        );
      },
    ),
    { ...SEEDED, numRuns: 100 },
  );
});

test('the most specific tax rate wins', () => {
  const rate = (name, country = null, state = null, code = null) => ({ name, country, state, code });
  const all = [rate('any'), rate('us', 'US'), rate('ny', 'US', 'NY'), rate('books', null, null, 'books')];
  const match = (country, state, code = null) => matchRate(all, { country, state }, code).name;
  expect([match('FR'), match('US', 'TX'), match('US', 'ny'), match('US', 'NY', 'books')]).toEqual([
    'any',
    'us',
    'ny',
    'books',
  ]);
  expect(matchRate(all.slice(1), null, null)).toBeNull();
});

const TRIGGERS = [...new Set(Object.values(TRANSITIONS).flatMap(Object.keys))];
const time = fc.nat(20);
const facts = fc.record({
  collectionAt: time,
  draftUntil: fc.option(time),
  dueAt: time,
  retryAt: fc.constant(null),
  isEmpty: fc.nat(20).map((roll) => roll === 7),
  isSettled: fc.nat(10).map((roll) => roll === 7),
  carriesCredit: fc.boolean(),
  isValid: fc.boolean(),
  waitsForDraftSync: fc.boolean(),
  waitsForIssuingSync: fc.boolean(),
  isCharged: fc.boolean(),
  verdict: fc.constantFrom(null, 'PAID', 'PAYMENT_FAILED', 'ACTION_REQUIRED', 'PAYMENT_UNCOLLECTIBLE'),
});

test('the state machine never leaves its table, always comes to rest, and never reopens an issued invoice', () => {
  const seen = new Set();
  fc.assert(
    fc.property(fc.array(fc.tuple(facts, fc.nat()), { minLength: 25, maxLength: 25 }), (moves) => {
      let state = 'WAITING_FOR_COLLECTION';
      const take = (trigger) => {
        const next = transition(state, trigger);
        expect(Object.keys(TRANSITIONS)).toContain(next);
        if (statusOf(state) !== 'DRAFT') expect(statusOf(next)).not.toBe('DRAFT');
        seen.add((state = next));
      };
      moves.forEach(([known, choice], now) => {
        const situation = () => ({ ...known, state });
        for (let steps = 0; (nextStep(situation())?.at ?? Infinity) <= now; steps++) {
          expect(steps).toBeLessThan(12);
          take(nextStep(situation()).trigger);
        }
        expect(['VALIDATING', 'DRAFT_SYNCED']).not.toContain(state);
        expect(availableActions(situation(), now)).not.toContain('ADVANCE');
        const possible = TRIGGERS.filter((trigger) => allows(situation(), trigger));
        if (possible.length > 0) take(possible[choice % possible.length]);
      });
    }),
    SEEDED,
  );
  expect([...seen].sort()).toEqual(Object.keys(TRANSITIONS).sort());
});

test.each([
  ['ISSUED', []],
  ['PAYMENT_PENDING', []],
  ['PAYMENT_FAILED', ['PAYMENT_FAILED']],
  ['PAYMENT_ACTION_REQUIRED', ['ACTION_REQUIRED']],
  ['OVERDUE', ['PAYMENT_OVERDUE']],
  ['UNCOLLECTIBLE', ['PAYMENT_FAILED', 'PAYMENT_UNCOLLECTIBLE', 'PAYMENT_OVERDUE', 'ACTION_REQUIRED']],
  ['PAID', PAYMENT_TRIGGERS],
  ['VOIDED', PAYMENT_TRIGGERS],
  ['MANUAL_APPROVAL_NEEDED', PAYMENT_TRIGGERS],
])('%s refuses exactly the payment triggers %j', (state, refused) => {
  expect(PAYMENT_TRIGGERS.filter((trigger) => transition(state, trigger) === null)).toEqual(refused);
});
