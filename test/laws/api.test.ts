import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addDuration, DAY } from '../../platform/time/duration.js';
import { phaseAt } from '../../subgraphs/billing/contracts/engine/periods.js';
import { at, report } from '../subscriptions/support.js';
import { clerkEvent } from '../support/clerk.js';
import { startServer } from '../support/server.js';
import * as any from './generators.js';
import { billedTo, NAMES, openMarket, timelineOf } from './market.js';
import { World } from './world.js';

const START = at('01-31');
const CUSTOMERS = 8;

/** Periods are kept short, so that a story does not take years of renewals. */
const cases = fc.array(
  fc.record({
    catalog: any.catalogs
      .filter(({ cadence }) => cadence !== 'P1W')
      .map((catalog) => ({ ...catalog, cadence: 'P1M' })),
    story: any.stories(),
  }),
  { minLength: CUSTOMERS, maxLength: CUSTOMERS },
);

/** Lives each story on a server and on the pure engines, and leaves every customer with a subscription. */
async function lived(all) {
  const server = await startServer({ TOLLGRAPH_TEST_CLOCK: new Date(START).toISOString() });
  const buyers = await openMarket(
    server,
    all.map(({ catalog }) => catalog),
  );
  const worlds = all.map(({ catalog }) => new World(catalog, START));
  async function makeBoth(index, step) {
    const world = worlds[index];
    const phaseKey = world.current && phaseAt(world.current, world.now).key;
    const before = world.events;
    const isMade = await any.make(world, step);
    for (const { units, time } of world.events.filter((event) => !before.includes(event)))
      await buyers[index].use(units, time);
    if (step.move === 'invoice' || isMade) await buyers[index].make(step, phaseKey, world.extras);
  }
  const subscribeAll = async () => {
    for (const index of worlds.keys())
      await makeBoth(index, {
        move: 'subscribe',
        planKey: 'a',
        isOwn: true,
        seats: 1 + (index % 4),
        code: any.CODES[index % 3],
      });
  };
  async function waitUntil(time) {
    await server.advanceClock(time);
    for (const world of worlds) await world.waitUntil(time);
  }

  await subscribeAll();
  for (const { index, step, time } of timelineOf(all, START)) {
    worlds[index].use(step.units, time - 1);
    await buyers[index].use(step.units, time - 1);
    await waitUntil(time);
    await makeBoth(index, step);
  }
  await subscribeAll();
  return { server, buyers, worlds, waitUntil };
}

async function expectSameBills({ server, buyers, worlds, waitUntil }) {
  await waitUntil(worlds[0].now + 100 * DAY);
  for (const [index, world] of worlds.entries()) {
    await world.invoiceNow();
    await buyers[index].backend.invoiceNow();
    expect(await billedTo(server, buyers[index].key), buyers[index].key).toEqual(
      NAMES.map((name) => world.billed(new RegExp(name)).toFixed(2)),
    );
  }
}

/** A payment that fails now, for the first thing that the customer ever bought, counts against what it has now. */
async function expectDebtsToFollow({ server, buyers, worlds }) {
  for (const [index, { backend }] of buyers.entries()) {
    const debt = (await backend.invoices()).find(({ status }) => status === 'OVERDUE');
    if (!debt || !worlds[index].current) continue;
    const statuses = async () =>
      (await backend.read('subscriptions(first: 100) { nodes { status } }')).subscriptions.nodes.map(
        ({ status }) => status,
      );
    await report(server, debt, 'PAYMENT_FAILED');
    expect((await statuses()).filter((status) => status !== 'ENDED' && status !== 'SCHEDULED')).toEqual([
      'PAST_DUE',
    ]);
    await report(server, debt, 'PAID');
    expect(await statuses()).not.toContain('PAST_DUE');
  }
}

/** No fee in advance is charged after a deletion, nothing is credited for it, and all ends with its billing period. */
async function expectDeletedNotToRenew({ server, buyers, worlds }) {
  const { now } = worlds[0];
  const before = await Promise.all(buyers.map(({ key }) => billedTo(server, key)));
  await server.deliver(
    ...buyers.map(({ key }) => clerkEvent('user.deleted', { id: key, object: 'user', deleted: true }, now)),
  );
  await server.advanceClock(addDuration(now, 'P13M'));

  for (const [index, { key, backend }] of buyers.entries()) {
    const { subscriptions } = await backend.read('subscriptions(first: 100) { nodes { status } }');
    const [base, , setup, desks, onboarding, seats] = await billedTo(server, key);
    const [baseBefore, , ...othersBefore] = before[index];
    const seatsBefore = othersBefore.pop();
    const inArrears = JSON.stringify(worlds[index].current ?? null).includes('IN_ARREARS');
    expect(subscriptions.nodes.filter(({ status }) => status !== 'ENDED')).toEqual([]);
    expect([inArrears || [base, seats], [setup, desks, onboarding]], key).toEqual([
      inArrears || [baseBefore, seatsBefore],
      othersBefore,
    ]);
    expect(await backend.refusal('Create', { planKey: `a_${index}` })).toMatchObject({ code: 'CONFLICT' });
  }
}

test(
  'a server bills what the engines do, a debt follows its customer, and a deleted owner never renews',
  () =>
    fc.assert(
      fc.asyncProperty(cases, async (all) => {
        const market = await lived(all);
        await expectSameBills(market);
        await expectDebtsToFollow(market);
        await expectDeletedNotToRenew(market);
        await market.server.stop();
      }),
      { ...any.runs(1, 400), endOnFailure: true },
    ),
  any.TIMEOUT,
);
