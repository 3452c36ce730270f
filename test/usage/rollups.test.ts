import fc from 'fast-check';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { chunksOf } from '../../platform/collections.js';
import { Reader } from '../../platform/database/reader.js';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { AGGREGATIONS } from '../../platform/pricing/meters.js';
import { DAY, HOUR, MINUTE, SECOND } from '../../platform/time/duration.js';
import { catalogOf } from '../../subgraphs/billing/catalog/client.js';
import { rollups } from '../../subgraphs/billing/usage/rollups/tables.js';
import { decodePoints } from '../../subgraphs/billing/usage/rollups/tree.js';
import { walkRollups } from '../../subgraphs/billing/usage/rollups/walk.js';
import { recordSpends } from '../../subgraphs/billing/usage/spend.js';
import { NOW, startSharedServer } from '../support/server.js';
import { sendUsage } from '../support/usage.js';
import { measure, meter, meteredFor, TOKENS, UPSERT, usageOf } from './support.js';

const catalog = {
  meters: AGGREGATIONS.map((aggregation) => ({
    slug: aggregation.toLowerCase(),
    eventType: 'sample',
    aggregation,
    valueProperty: aggregation === 'COUNT' ? undefined : '$.value',
  })).map((definition) => ({ ...definition, groupBy: { kind: '$.kind' } })),
  features: AGGREGATIONS.map((name) => name.toLowerCase()).flatMap((slug) => [
    { key: slug, name: slug, meterSlug: slug },
    { key: `${slug}_a`, name: slug, meterSlug: slug, meterGroupByFilters: { kind: 'a' } },
  ]),
};

/** `events` are in order of arrival. */
function replay(aggregation, events) {
  const values = events.map(({ data }) => data.value);
  if (values.length === 0) return '0';
  const figures = {
    SUM: () => sum(values),
    COUNT: () => values.length,
    UNIQUE_COUNT: () => new Set(values).size,
    AVG: () => sum(values).dividedBy(values.length).toDecimalPlaces(40),
    MIN: () => Decimal.min(...values),
    MAX: () => Decimal.max(...values),
    LATEST: () => events.toSorted((left, right) => left.time - right.time).at(-1).data.value,
  };
  return new Decimal(figures[aggregation]()).toFixed();
}

let server;

beforeAll(async () => {
  server = await startSharedServer();
  await meter(server, catalog);
  await meter(server, TOKENS);
});

afterAll(() => server.stop());

test('rollups equal a plain replay of the events, whatever their order, repeats and density', async () => {
  // Most instants crowd around one, so that nodes split at every level.
  const instant = fc
    .tuple(fc.constantFrom(1, 1, 1, 40, SECOND, MINUTE, HOUR, DAY), fc.integer({ min: -10, max: 90 }))
    .map(([unit, count]) => NOW + unit * count);
  const event = fc.record({
    id: fc.nat(1500),
    time: instant,
    isAlias: fc.constantFrom(false, false, false, true),
    consumer: fc.constantFrom(undefined, undefined, undefined, 'app'),
    data: fc.record({
      kind: fc.constantFrom('a', 'a', 'b', undefined),
      value: fc.oneof(
        fc.integer({ min: -5, max: 40 }).map(String),
        fc.constantFrom('0.1', '9007199254740993'),
      ),
    }),
  });
  const history = fc.array(event, { minLength: 300, maxLength: 600 });
  const ranges = fc.array(fc.tuple(instant, fc.oneof(instant, fc.constant(NOW + 99 * DAY))), {
    minLength: 12,
  });
  let run = 0;

  await fc.assert(
    fc.asyncProperty(
      fc.noBias(history),
      ranges,
      fc.integer({ min: 40, max: 300 }),
      async (drawn, edges, size) => {
        const key = `run${++run}`;
        const events = drawn.map(({ id, isAlias, ...fields }) => ({
          ...fields,
          id: `${key}-${id}`,
          type: 'sample',
          subject: isAlias && run % 2 ? `${key}-alias` : key,
        }));
        for (const batch of chunksOf(events, size)) await sendUsage(server, ...batch);
        await server.mutate(UPSERT, { input: { key, subjectKeys: [`${key}-alias`] } });

        const counted = events.filter(
          ({ id }, index) => events.findIndex((other) => other.id === id) === index,
        );
        const questions = edges.flatMap((pair) =>
          catalog.features.map(({ key: featureKey, meterSlug, meterGroupByFilters }) => {
            const [from, to] = [Math.min(...pair), Math.max(...pair)];
            const within = counted.filter(
              ({ time, data }) => time >= from && time < to && (!meterGroupByFilters || data.kind === 'a'),
            );
            return {
              customerKey: key,
              featureKey,
              from,
              to,
              expected: replay(meterSlug.toUpperCase(), within),
            };
          }),
        );
        expect(await measure(server, questions)).toEqual(questions.map(({ expected }) => expected));
      },
    ),
    { seed: 20260301, numRuns: 6, endOnFailure: true },
  );
});

test.each([
  ['over a minute', (index) => NOW - MINUTE + 12 * index],
  ['in one millisecond', () => NOW - 30 * SECOND],
])('a check reads few rows after 5,000 events %s', async (subject, timeOf) => {
  const events = Array.from({ length: 5000 }, (_, index) => ({
    type: 'visit',
    subject,
    time: timeOf(index),
    data: { visitor: `v${index}` },
  }));
  await meter(server, {
    meters: [
      { slug: 'visits', eventType: 'visit', aggregation: 'COUNT', groupBy: { visitor: '$.visitor' } },
      { slug: 'visitors', eventType: 'visit', aggregation: 'UNIQUE_COUNT', valueProperty: '$.visitor' },
    ],
    features: ['visits', 'visitors'].map((key) => ({ key, name: key, meterSlug: key })),
  });
  await sendUsage(server, ...events);
  const from = NOW - 44_444;
  const reads = vi.spyOn(Reader.prototype, 'query');
  onTestFinished(() => reads.mockRestore());

  const figures = await measure(
    server,
    ['visits', 'visitors'].map((featureKey) => ({ customerKey: subject, featureKey, from, to: NOW + 1 })),
  );

  expect(figures).toEqual(Array(2).fill(String(events.filter(({ time }) => time >= from).length)));
  expect(reads.mock.settledResults.flatMap(({ value }) => value).length).toBeLessThan(200);
});

test('a spend is usage of its feature alone', async () => {
  const runtime = server.runtimeOf('billing');
  await server.mutate(UPSERT, { input: { key: 'spender' } });
  await sendUsage(server, { type: 'completion', subject: 'spender', data: { tokens: 10, model: 'large' } });
  const spend = { customerKey: 'spender', featureKey: 'large', meterSlug: 'tokens', amount: '2.5', at: NOW };
  const catalog = await catalogOf(runtime);
  await runtime.database.write((tx) => recordSpends(runtime, tx, catalog, [spend, spend]));

  expect(await usageOf(server, 'spender', 'large')).toBe('15');
  expect(await usageOf(server, 'spender', 'tokens')).toBe('10');
  expect(await meteredFor(server, 'spender')).toBe('10');
});

test('the worked example that opens walk.ts', async () => {
  const march = (day) => Date.UTC(2026, 2, day);
  const subject = 'hourly';
  await meter(server, {
    meters: [{ slug: 'hourly', eventType: 'hourly', aggregation: 'SUM', valueProperty: '$.tokens' }],
  });
  const hours = Array.from({ length: 72 }, (_, hour) => march(1) + hour * HOUR);
  await sendUsage(server, ...hours.map((time) => ({ type: 'hourly', subject, time, data: { tokens: 10 } })));
  const { read } = server.runtimeOf('billing').database;

  const nodes = await read.find(rollups, { subject }, { orderBy: { path: 'ASC' } });
  expect(
    nodes.map(({ firstAt, value, points }) => [firstAt, value, points && decodePoints(points).length]),
  ).toEqual([
    [march(1), '720', null],
    [march(1), '240', 24],
    [march(2), '240', 24],
    [march(3), '240', 24],
  ]);

  const taken = [];
  const sink = { windows: [march(1), march(2) + 6 * HOUR], add: (_window, { value }) => taken.push(value) };
  const reader = { findEach: vi.fn((...args) => read.findEach(...args)) };
  await walkRollups(reader, [{ seriesId: nodes[0].path.split(':')[0], subject, sink }]);

  expect(taken).toEqual(['240', ...Array(6).fill('10')]);
  expect(
    reader.findEach.mock.settledResults.flatMap(({ value }) => value.flat().map(({ path }) => path)),
  ).toEqual(nodes.slice(0, 3).map(({ path }) => path));
});
