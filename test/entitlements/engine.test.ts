import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Decimal } from '../../platform/money/decimal.js';
import { HOUR } from '../../platform/time/duration.js';
import { NO_BALANCES } from '../../subgraphs/billing/entitlements/engine/burn-down.js';
import { Replay } from '../../subgraphs/billing/entitlements/engine/replay.js';
import { valueAt } from '../../subgraphs/billing/entitlements/engine/value.js';
import { plainReplay } from './plain-replay.js';

const int = (min, max) => fc.integer({ min, max });
const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const hours = (ticks) => (Number.isFinite(ticks) ? ticks * HOUR : null);

function source(allowance, from, to, period, preserveOverage = false) {
  const usagePeriod = { interval: `PT${period}H`, anchor: 0 };
  return {
    id: `source@${from}`,
    kind: 'SUBSCRIPTION',
    from: hours(from),
    to: hours(to),
    since: hours(from),
    startsAfresh: false,
    terms: { type: 'METERED', allowance: String(allowance), priority: 1, preserveOverage, usagePeriod },
  };
}

/** Replays to each of the ticks in turn, going on from the last checkpoint each time. */
function valueAfter(timeline, events, ...ticks) {
  let last = { opening: NO_BALANCES };
  for (const tick of ticks) {
    const replay = new Replay(timeline, JSON.parse(JSON.stringify(last.opening)), 'SUM', hours(tick));
    const measure = (span) =>
      Decimal.sum(
        0,
        ...events
          .filter(({ at }) => span?.from <= hours(at) && hours(at) < span?.to)
          .map(({ value }) => value),
      );
    ({ last } = replay.run(replay.spans.map(measure)));
  }
  return valueAt(timeline, last.closing, hours(ticks.at(-1)));
}

const grants = fc
  .record({
    amount: int(1, 100),
    priority: int(1, 2),
    from: int(0, 20),
    life: optional(int(1, 12)),
    voided: optional(int(0, 30)),
    every: optional(int(1, 6)),
    min: fc.constantFrom(0, 0, 10),
    span: int(0, 100),
  })
  .map((grant) => ({
    ...grant,
    expires: grant.from + (grant.life ?? Infinity),
    max: grant.min + grant.span,
  }));

const facts = fc.record({
  period: int(2, 12),
  allowance: int(0, 60),
  keepsOverage: fc.boolean(),
  grants: fc.array(grants, { maxLength: 5 }),
  resets: fc.uniqueArray(
    fc.record({ at: int(0, 30), retainAnchor: fc.boolean(), preserveOverage: optional(fc.boolean()) }),
    { selector: ({ at }) => at, maxLength: 3 },
  ),
  events: fc.uniqueArray(fc.record({ id: fc.nat(), at: int(-1, 30), value: int(0, 70) }), {
    selector: ({ id }) => id,
  }),
});

test('the engine agrees with a plain replay, wherever its checkpoints fall', () => {
  const property = fc.property(
    facts,
    fc.array(int(0, 30), { minLength: 1, maxLength: 4 }),
    (given, ticks) => {
      const timeline = {
        sources: [source(given.allowance, 0, Infinity, given.period, given.keepsOverage)],
        resets: given.resets.map((reset) => ({ ...reset, at: hours(reset.at) })),
        grants: given.grants.map((grant, index) => ({
          id: `grant${index}`,
          amount: grant.amount,
          priority: grant.priority,
          effectiveAt: hours(grant.from),
          expiresAt: hours(grant.expires),
          voidedAt: hours(grant.voided),
          minRollover: grant.min,
          maxRollover: grant.max,
          recurrence: grant.every ? { interval: `PT${grant.every}H`, anchor: hours(grant.from) } : null,
          createdAt: index,
        })),
      };
      const { balance, usage, overage, remaining } = valueAfter(
        timeline,
        given.events,
        ...ticks.toSorted((a, b) => a - b),
      );
      expect({
        balance: Number(balance),
        usage: Number(usage),
        overage: Number(overage),
        grants: timeline.grants.map(({ id }) => Number(remaining[id] ?? 0)),
      }).toEqual(plainReplay(given, Math.max(...ticks)));
    },
  );
  fc.assert(property, { seed: 440, numRuns: 500 });
});

test('no run of plan changes within a period refills what was used', () => {
  const allowances = fc.array(optional(int(0, 2000)), { maxLength: 6 });
  const property = fc.property(int(0, 1000), allowances, int(0, 2000), (used, between, final) => {
    // An undefined allowance stands for a plan without the feature.
    const plans = [1000, ...between, final];
    const sources = plans.flatMap((allowance, tick) =>
      allowance === undefined
        ? []
        : source(allowance, tick, tick + 1 < plans.length ? tick + 1 : Infinity, 24),
    );
    const timeline = { sources, grants: [], resets: [] };
    const events = [{ at: 0, value: used }];
    expect(valueAfter(timeline, events, 1, 23)).toMatchObject({
      balance: String(Math.max(0, final - used)),
      usage: String(used),
      overage: '0',
    });
    expect(valueAfter(timeline, events, 24)).toMatchObject({ balance: String(final), usage: '0' });
  });
  fc.assert(property, { seed: 441, numRuns: 200 });
});

test('the worked example that opens replay.ts', () => {
  const march = (day) => Date.UTC(2026, 2, day);
  const usagePeriod = { interval: 'P1M', anchor: march(1) };
  const terms = { type: 'METERED', allowance: '100', priority: 1, preserveOverage: false, usagePeriod };
  const grant = { id: 'grant', amount: '50', priority: 1, minRollover: '0', maxRollover: '50' };
  const timeline = {
    sources: [{ id: 'allowance', kind: 'SUBSCRIPTION', from: march(1), to: null, since: march(1), terms }],
    grants: [{ ...grant, effectiveAt: march(1), createdAt: march(1), expiresAt: null, voidedAt: null }],
    resets: [{ at: march(10), turn: { ordinal: 1, usedBefore: '30' }, preserveOverage: null }],
  };
  const events = [
    [march(5), 90],
    [march(10), 30],
    [march(10), 5],
  ];

  const replay = new Replay(timeline, NO_BALANCES, 'SUM', march(10));
  const measured = replay.spans.map(
    (span) =>
      span &&
      Decimal.sum(0, ...events.filter(([at]) => span.from <= at && at < span.to).map(([, value]) => value)),
  );
  const { segments, last } = replay.run(measured);

  const rows = segments.map(({ from, to, usage, closing: { remaining } }, index) => [
    from,
    to,
    measured[index]?.toFixed(),
    usage.toFixed(),
    remaining.allowance,
    remaining.grant,
  ]);
  // The first segment is the time before the customer had the feature.
  expect(rows.slice(1)).toEqual([
    [march(1), march(10), '90', '90', '10', '50'],
    [march(10), march(10), undefined, '30', '0', '30'],
    [march(10), march(10) + 1, '35', '5', '95', '30'],
  ]);
  expect(valueAt(timeline, last.closing, march(10)).balance).toBe('125');
});
