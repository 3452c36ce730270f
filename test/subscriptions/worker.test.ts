import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { timers } from '../../platform/work/tables.js';
import { contracts } from '../../subgraphs/billing/contracts/tables.js';
import { lockCustomer } from '../../subgraphs/billing/customers/save.js';
import { applyCatalog } from '../catalog/support.js';
import { onServer } from '../support/databases.js';
import { startServer, startSharedServer } from '../support/server.js';
import {
  at,
  customerOf,
  dollars,
  fee,
  included,
  iso,
  METERING,
  period,
  phase,
  plan,
  sso,
  startShop,
  tokens,
} from './support.js';

const basic = plan('basic', [fee(30)]);
const metered = plan('metered', [], {
  phases: [phase('trial', 'P10D', sso), phase('paid', null, fee(30), tokens(0.013, included(100)))],
});

describe('a year gives the same invoices as in one step', () => {
  const [start, end] = [at('01-31'), at('2027-02-01T00:00:00Z')];
  let inOneStep;

  async function invoicesAfter(passYear) {
    const server = await startSharedServer({ TOLLGRAPH_TEST_CLOCK: iso('01-31') });
    try {
      await applyCatalog(server, { ...METERING, plans: [metered] });
      const acme = customerOf(server);
      await acme.subscribe('metered');
      for (const day of [3, 20, 45, 46, 200, 364])
        await acme.use(day * 7, new Date(start + day * DAY).toISOString());
      await passYear(server);
      return (await acme.invoices()).map(({ total, lines }) => ({ total, lines }));
    } finally {
      await server.stop();
    }
  }

  beforeAll(async () => {
    inOneStep = await invoicesAfter((server) => server.advanceClock(end));
    expect(inOneStep).toHaveLength(13);
    expect(inOneStep[2].total).toBe(dollars(30 + ((45 + 46) * 7 - 100) * 0.013));
  });

  const stopLists = fc.array(fc.noBias(fc.integer({ min: start, max: end })), {
    minLength: 8,
    maxLength: 16,
  });
  test.each(fc.sample(stopLists, { seed: 5, numRuns: 2 }).map((stops) => [stops]))(
    'in random steps, sample %#',
    async (stops) => {
      const inSteps = await invoicesAfter(async (server) => {
        for (const stop of [...stops.toSorted((left, right) => left - right), end])
          await server.advanceClock(stop);
      });
      expect(inSteps).toEqual(inOneStep);
    },
  );

  test('when the server was down throughout', async () => {
    const afterDowntime = await invoicesAfter(async (server) => {
      await server.restart({ TOLLGRAPH_TEST_CLOCK: new Date(end).toISOString() });
      await server.settle();
    });
    expect(afterDowntime).toEqual(inOneStep);
  });
});

test('a change that comes before the worker has caught up bills the missed periods first', async () => {
  const server = await startShop([basic, plan('pro', [fee(90)])], { now: '01-01' });
  const acme = customerOf(server);
  await acme.subscribe('basic');
  // As if another process had claimed the timer and then died.
  await server.runtime.database.write((tx) =>
    tx.update(timers, { subject: 'acme' }, { heldUntil: Date.now() + DAY }),
  );
  await server.restart({ TOLLGRAPH_TEST_CLOCK: iso('04-16') });
  expect(await acme.totals()).toEqual(['30.00']);

  await acme.changeTo('pro');
  await server.advanceClock(at('05-01'));
  expect(await acme.totals()).toEqual(['30.00', '30.00', '30.00', '30.00', dollars((90 - 30) / 2), '90.00']);
});

test('a timer that runs again, as after a crash before it was cleared, bills nothing more', async () => {
  const server = await startShop([basic]);
  const acme = customerOf(server);
  await acme.subscribe('basic');
  const { database } = server.runtime;
  const renewal = await database.read.findOne(timers, { kind: 'subscription-billing' });
  await server.advanceClock(at('05-01'));
  await database.write((tx) => tx.save(timers, renewal));
  await server.advanceClock(at('06-01'));
  expect((await acme.invoices()).map(({ lines }) => lines[0].period)).toEqual([
    period('04-01', '05-01'),
    period('05-01', '06-01'),
    period('06-01', '07-01'),
  ]);
});

test("one customer's failure holds up no other, and leaves nothing half done", async () => {
  const server = await startShop([basic]);
  const [broken, acme] = [customerOf(server, 'broken'), customerOf(server)];
  for (const customer of [broken, acme]) await customer.subscribe('basic');
  const { database } = server.runtime;
  const row = await database.read.findOne(contracts, { id: broken.id });
  await database.write(async (tx) => {
    await lockCustomer(tx, 'broken');
    tx.save(contracts, { ...row, contract: { ...row.contract, currency: null } });
  });

  await server.advanceClock(at('06-01'));
  expect([await broken.totals(), await acme.totals()]).toEqual([['30.00'], ['30.00', '30.00', '30.00']]);
  await database.write(async (tx) => {
    await lockCustomer(tx, 'broken');
    tx.save(contracts, row);
    await tx.update(timers, { subject: 'broken' }, { heldUntil: 0 });
  });
  await expect.poll(() => broken.totals()).toEqual(['30.00', '30.00', '30.00']);
});

test.runIf(onServer)(
  'two servers on one database bill each period once, and sell one subscription',
  async () => {
    const first = await startShop([basic], { now: '01-01' });
    const second = await startServer({
      DATABASE_URL: first.environment.DATABASE_URL,
      TOLLGRAPH_TEST_CLOCK: iso('01-01'),
    });
    const keys = Array.from({ length: 12 }, (_, index) => `customer_${index}`);
    const problems = await Promise.all(
      keys.flatMap((key) =>
        [first, second].map((server) => customerOf(server, key).refusal('Create', { planKey: 'basic' })),
      ),
    );
    expect(problems.filter(Boolean).map(({ code }) => code)).toEqual(keys.map(() => 'CONFLICT'));

    await Promise.all(
      [first, second].map((server) => server.restart({ TOLLGRAPH_TEST_CLOCK: iso('06-01') })),
    );
    await Promise.all([first, second].map((server) => server.settle()));
    for (const key of keys) expect(await customerOf(second, key).totals()).toEqual(Array(6).fill('30.00'));
    const { invoices } = await first.query('{ invoices(first: 100) { nodes { number } } }');
    expect(new Set(invoices.nodes.map(({ number }) => number)).size).toBe(6 * keys.length);
  },
);
