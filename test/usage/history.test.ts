import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { backfillTimer } from '../../subgraphs/billing/usage/series/register.js';
import { registeredSeries } from '../../subgraphs/billing/usage/series/tables.js';
import { applyCatalog } from '../catalog/support.js';
import { NOW, startServer } from '../support/server.js';
import { postUsage, sendUsage, usageEvent } from '../support/usage.js';
import { completion, iso, measure, meter, meteredFor, TOKENS, UPSERT, usageOf } from './support.js';

const many = (count, fields) => Array.from({ length: count }, () => completion('acme', 1, fields));

test('events that came before their meter and customer count at every step of the backfill', async () => {
  const server = await startServer();
  await sendUsage(server, ...many(4100), completion('acme', 'some'));
  const step = backfillTimer.run;
  const held = vi.spyOn(backfillTimer, 'run').mockResolvedValue();
  onTestFinished(() => held.mockRestore());
  await applyCatalog(server, TOKENS);
  await server.mutate(UPSERT, { input: { key: 'acme' } });
  expect(await usageOf(server, 'acme')).toBe('4100');

  for (const sent of [1, 2, 3]) {
    await Promise.all([step(server.runtimeOf('billing')), sendUsage(server, ...many(1, { model: 'large' }))]);
    expect(await usageOf(server, 'acme')).toBe(String(4100 + sent));
    expect(await usageOf(server, 'acme', 'large')).toBe(String(sent));
  }

  expect(await server.runtime.database.read.count(registeredSeries, { pendingThrough: { gt: 0 } })).toBe(0);
  const { usageEvents } = await server.query('{ usageEvents(hasProblems: true) { totalCount } }');
  expect(usageEvents.totalCount).toBe(1);
});

test('a meter that is made while events arrive loses and doubles none', async () => {
  const server = await startServer();
  const sender = async () => {
    for (let batch = 0; batch < 10; batch++) await sendUsage(server, ...many(10));
  };
  await sendUsage(server, ...many(10));
  await Promise.all([sender(), sender(), applyCatalog(server, TOKENS), sender()]);

  expect(await meteredFor(server, 'acme')).toBe('310');
  await server.settle();
  expect(await meteredFor(server, 'acme')).toBe('310');
});

test('a new dimension reaches earlier events, and `eventFrom` leaves older ones out', async () => {
  const server = await startServer();
  const definition = { ...TOKENS.meters[0], eventFrom: iso(NOW - DAY) };
  await meter(server, { meters: [{ ...definition, groupBy: {} }] });
  await sendUsage(
    server,
    completion('acme', 7, { model: 'small', time: NOW - DAY }),
    completion('acme', 900, { model: 'small', time: NOW - DAY - 1 }),
  );
  await meter(server, { meters: [definition] });

  const { meterQuery } = await server.query(
    '{ meterQuery(meterSlug: "tokens", groupBy: ["model"]) { rows { groups value } } }',
  );
  expect(meterQuery.rows).toEqual([{ groups: { model: 'small' }, value: '7' }]);
});

test('retention removes old events, keeps their figures exact, and refuses usage that old', async () => {
  const server = await startServer();
  await meter(server);
  const old = usageEvent(completion('acme', 1, { time: NOW - 1 }));
  await sendUsage(server, old, completion('acme', 20), completion('acme', 'some'));
  await sendUsage(server, completion('acme', 300, { time: NOW + 35 * DAY }));
  await server.advanceClock(NOW + 40 * DAY);
  await server.restart({ TOLLGRAPH_USAGE_RETENTION: 'P30D' });

  const kept = async () => (await server.query('{ usageEvents { totalCount } }')).usageEvents.totalCount;
  await expect.poll(kept, { timeout: 20_000 }).toBe(1);
  expect(await meteredFor(server, 'acme')).toBe('321');
  const range = { customerKey: 'acme', featureKey: 'tokens', from: NOW, to: NOW + DAY };
  expect(await measure(server, [range])).toEqual(['20']);

  // Turning retention off brings no removed event back, so a repeat still can't be told.
  await server.restart({ TOLLGRAPH_USAGE_RETENTION: '' });
  const response = await postUsage(server, [usageEvent(completion('acme', 5)), old]);
  expect(await response.json()).toMatchObject({
    status: 400,
    errors: [{ code: 'TOO_OLD', index: 1, field: 'time' }],
  });
  expect(await meteredFor(server, 'acme')).toBe('321');
});

test('a balance follows a subject key, and usage that falls behind its checkpoint', async () => {
  const server = await startServer();
  await meter(server);
  await server.mutate(`mutation {
    entitlementCreate(input: {
      customerKey: "acme", featureKey: "tokens", type: METERED, usagePeriod: { interval: "P1M" }, issueAfterReset: 100
    }) { userErrors { code } }
  }`);
  const balance = async () =>
    (await server.query('{ entitlement(customerKey: "acme", featureKey: "tokens") { balance } }')).entitlement
      .balance;
  await sendUsage(server, completion('acme', 1), completion('device', 20));
  await server.advanceClock(NOW + 10 * DAY);
  await server.mutate(`mutation {
    grantCreate(input: { customerKey: "acme", featureKey: "tokens", amount: 1000 }) { userErrors { code } }
  }`);
  expect(await balance()).toBe('1099');

  await server.mutate(UPSERT, { input: { key: 'acme', subjectKeys: ['device'] } });
  expect(await balance()).toBe('1079');
  await sendUsage(server, completion('device', 5, { time: NOW + DAY }));
  expect(await balance()).toBe('1074');
  await server.mutate(UPSERT, { input: { key: 'acme', subjectKeys: [] } });
  expect(await balance()).toBe('1099');
});
