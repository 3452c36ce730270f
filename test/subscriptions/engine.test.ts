import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { ratePeriod } from '../../platform/pricing/rating/rate.js';
import { DAY } from '../../platform/time/duration.js';
import { chargesIn } from '../../subgraphs/billing/contracts/engine/charges.js';
import { openContract } from '../../subgraphs/billing/contracts/engine/contract.js';
import { duesOf } from '../../subgraphs/billing/contracts/engine/dues.js';
import { applyEdits } from '../../subgraphs/billing/contracts/engine/edits.js';
import { withInvoice } from '../../subgraphs/billing/contracts/engine/ledger.js';
import { billingPeriodAt, nextBoundary } from '../../subgraphs/billing/contracts/engine/periods.js';
import { netOf } from '../../subgraphs/billing/invoicing/lines.js';
import { at } from './support.js';

const SEEDED = { seed: 20260131, numRuns: 150 };
const [APRIL, MAY] = [at('04-01'), at('05-01')];
const named = { name: 'Name', description: null, metadata: {} };

const cardOf = (price, fields = {}) => ({
  ...named,
  key: 'card',
  featureKey: null,
  billingCadence: 'P1M',
  price,
  discounts: { percentage: null, usage: null },
  ...fields,
});
const flat = (amount, paymentTerm = 'IN_ADVANCE') => ({ type: 'FLAT', amount, paymentTerm });

function contractOf(
  card,
  { durations = [], billingCadence = 'P1M', startsAt = APRIL, anchor = startsAt } = {},
) {
  const phases = [...durations, null].map((duration, index) => ({
    ...named,
    key: `p${index}`,
    duration,
    rateCards: [card],
  }));
  const terms = { ...named, currency: 'USD', billingCadence, proRatingConfig: { enabled: true }, phases };
  return openContract(terms, {
    id: 's',
    customerKey: 'acme',
    plan: null,
    createdAt: startsAt,
    phasesFrom: startsAt,
    startsAt,
    anchor,
  });
}

/** The ledgers and the meter in memory. */
function books() {
  const ledgers = new Map();
  const events = [];
  const lines = [];
  const within = ({ from, to }) =>
    sum(events.filter(({ time }) => from <= time && time < to).map(({ units }) => String(units)));
  const meters = { aggregationOf: () => 'SUM', measure: async (_key, spans) => spans.map(within) };
  return {
    events,
    lines,
    total: () => sum(lines.map(netOf)).toFixed(2),
    async bill(contract, when, extra = {}) {
      const dues = await duesOf([contract], [...ledgers.values()], {
        at: when,
        since: 0,
        meters,
        awaitsUsage: false,
        ...extra,
      });
      for (const ledger of dues.ledgers)
        ledgers.set(ledger.id, withInvoice(ledger, `invoice ${lines.length}`));
      lines.push(...dues.lines);
      return dues.lines;
    },
  };
}

const instants = (min, max) => fc.noBias(fc.integer({ min, max }));
const decimals = (max, places) =>
  fc.integer({ min: 0, max }).map((units) => new Decimal(units).dividedBy(10 ** places).toFixed());
const ascending = (left, right) => left - right;

test('billing periods, and the periods of each card, tile a subscription with no gap or overlap', () => {
  const shape = fc.record({
    startsAt: instants(at('2023-12-01T00:00:00Z'), at('2024-04-01T00:00:00Z')),
    anchor: instants(at('2023-01-28T00:00:00Z'), at('2023-02-02T00:00:00Z')),
    billingCadence: fc.constantFrom('P1W', 'P4W', 'P1M', 'P3M', 'P1Y'),
    durations: fc.array(fc.constantFrom('PT1H', 'P14D', 'P1M', 'P1M15D', 'P1Y'), { maxLength: 3 }),
  });
  const expectTiling = (spans, { startsAt, endsAt }) => {
    expect([...spans.map(({ from }) => from), endsAt]).toEqual([startsAt, ...spans.map(({ to }) => to)]);
    expect(spans.filter(({ from, to }) => from >= to)).toEqual([]);
  };
  fc.assert(
    fc.property(
      shape,
      instants(1, 800 * DAY),
      fc.constantFrom('P1W', 'P1M', 'P1Y'),
      (given, length, billingCadence) => {
        const contract = {
          ...contractOf(cardOf(flat('1'), { billingCadence }), given),
          endsAt: given.startsAt + length,
        };
        const periods = [];
        for (let from = contract.startsAt; from < contract.endsAt; from = nextBoundary(contract, from))
          periods.push(billingPeriodAt(contract, from));
        expectTiling(periods, contract);
        expectTiling(chargesIn(contract, { from: 0, to: contract.endsAt }), contract);
      },
    ),
    SEEDED,
  );
});

test('progressive pieces and late usage add up to what the whole period costs', async () => {
  const commitments = {
    minimumAmount: fc.option(decimals(500, 2)),
    maximumAmount: fc.option(decimals(90, 0).map((amount) => String(5 + Number(amount)))),
  };
  const tier = (upToAmount) =>
    fc.record({
      upToAmount: fc.constant(upToAmount),
      flatPrice: fc.option(decimals(999, 2)),
      unitPrice: decimals(999, 4),
    });
  const prices = fc.oneof(
    fc.record({ type: fc.constant('UNIT'), amount: decimals(999, 4), ...commitments }),
    fc.record({ type: fc.constant('DYNAMIC'), multiplier: decimals(150, 3), ...commitments }),
    fc.record({
      type: fc.constant('PACKAGE'),
      amount: decimals(999, 2),
      quantityPerPackage: fc.constant('70'),
      ...commitments,
    }),
    fc.record({
      type: fc.constant('TIERED'),
      mode: fc.constantFrom('GRADUATED', 'VOLUME'),
      tiers: fc.tuple(tier('100'), tier('900'), tier(null)),
      ...commitments,
    }),
  );
  const discountSets = fc.record({
    percentage: fc.option(decimals(1000, 1)),
    usage: fc.option(decimals(300, 0)),
  });
  const eventLists = fc.array(fc.record({ time: instants(APRIL, MAY - 1), units: fc.nat(400) }), {
    maxLength: 10,
  });

  await fc.assert(
    fc.asyncProperty(
      prices,
      discountSets,
      eventLists,
      eventLists,
      fc.array(instants(APRIL, MAY - 1), { maxLength: 6 }),
      async (price, discounts, onTime, late, cuts) => {
        const contract = contractOf(cardOf(price, { featureKey: 'card', discounts }));
        const { events, lines, bill, total } = books();
        const whole = () =>
          ratePeriod({
            currency: 'USD',
            price,
            discounts,
            quantity: sum(events.map(({ units }) => String(units))),
          });

        events.push(...onTime);
        for (const cut of cuts.toSorted(ascending)) await bill(contract, cut, { progressiveThrough: cut });
        await bill(contract, MAY);
        expect(total()).toBe(new Decimal(whole().total).toFixed(2));
        expect(sum(lines.map(({ quantity }) => quantity)).toNumber()).toBe(
          onTime.reduce((units, event) => units + event.units, 0),
        );

        for (const event of late) {
          events.push(event);
          await bill(contract, MAY + DAY);
        }
        expect(total()).toBe(new Decimal(whole().total).toFixed(2));
        expect(await bill(contract, MAY + DAY)).toEqual([]);
      },
    ),
    SEEDED,
  );
});

test('however often a fee is changed, its charges and credits come to the time served at each price', async () => {
  const changes = fc.array(fc.record({ time: instants(APRIL, MAY - 1), cents: fc.nat(20_000) }), {
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(
      changes,
      fc.constantFrom('IN_ADVANCE', 'IN_ARREARS'),
      instants(APRIL, MAY),
      async (unordered, term, endsAt) => {
        const steps = [{ time: APRIL, cents: 3000 }, ...unordered.filter(({ time }) => time <= endsAt)].sort(
          (left, right) => left.time - right.time,
        );
        const cardAt = ({ cents }) => cardOf(flat((cents / 100).toFixed(2), term));
        const { bill, total } = books();
        let contract = contractOf(cardAt(steps[0]));
        for (const step of steps) {
          const edit = { type: 'addItem', phaseKey: 'p0', card: cardAt(step) };
          contract = applyEdits(contract, [edit], { now: step.time, at: step.time }, []);
          await bill(contract, step.time);
        }
        await bill({ ...contract, endsAt }, endsAt);

        const served = steps.map(({ time, cents }, index) =>
          Math.round((cents * ((steps[index + 1]?.time ?? endsAt) - time)) / (MAY - APRIL)),
        );
        expect(total()).toBe((served.reduce((all, cents) => all + cents) / 100).toFixed(2));
      },
    ),
    SEEDED,
  );
});
