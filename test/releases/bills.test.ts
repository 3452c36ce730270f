import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { PLAIN_MOVES, plainCatalogs, stories } from '../laws/generators.js';
import { billedTo, NAMES, openMarket, timelineOf, usageOf } from '../laws/market.js';
import { at, customerOf, fee, METERING, plan } from '../subscriptions/support.js';
import { applyCatalog } from '../catalog/support.js';
import { clerkEvent } from '../support/clerk.js';
import { blankDatabase, changeByHand } from '../support/databases.js';
import { startServer } from '../support/server.js';
import { restoreHere, sqlite } from './engines.js';

// 0.1.0 billed each piece of a cut period apart. Its database holds generated customers in the middle of such
// periods, with what 0.1.0 went on to bill them. RECORD_BILLS=<customers>, in a checkout of 0.1.0, wrote it.

const fileOf = (name) => join(import.meta.dirname, '0.1.0', name);
const START = at('01-31');
const STORY_DAYS = 45;
const DELETED = ['user_gone', 'org_gone'];
const SETTINGS = { TOLLGRAPH_TEST_CLOCK: new Date(START).toISOString() };

/** Sends late usage into every period so far, lets time pass, and gives what each customer has been billed. */
async function goOn(server, aggregations, names) {
  for (const [index, aggregation] of aggregations.entries()) {
    for (let day = 0; day < STORY_DAYS; day += 11)
      await usageOf(server, `user_${index}`, aggregation)(450 + day, START + day * DAY + 1);
  }
  await server.advanceClock(START + 370 * DAY);
  const billed = [];
  for (const index of aggregations.keys()) billed.push(await billedTo(server, `user_${index}`, names));
  return billed;
}

async function record(count) {
  const server = await startServer({ ...SETTINGS, DATABASE_URL: await blankDatabase() });
  const withoutOverage = (catalog) =>
    JSON.parse(JSON.stringify(catalog), (name, value) => (name === 'billsOverageOnly' ? undefined : value));
  const generated = fc.record({
    catalog: plainCatalogs.filter(({ cadence }) => cadence !== 'P1W'),
    story: stories(PLAIN_MOVES),
  });
  const cases = fc
    .sample(generated, { seed: count, numRuns: count })
    .map(({ catalog, story }) => ({ catalog: { ...withoutOverage(catalog), cadence: 'P20D' }, story }));
  const buyers = await openMarket(
    server,
    cases.map(({ catalog }) => catalog),
  );
  for (const buyer of buyers) await buyer.make({ move: 'subscribe', planKey: 'a' });
  for (const { index, step, time } of timelineOf(cases, START).filter(
    (each) => each.time < START + STORY_DAYS * DAY,
  )) {
    await buyers[index].use(step.units, time - 1);
    await server.advanceClock(time);
    // A story may ask for what can't be done.
    if (step.move !== 'late')
      await buyers[index].make({ ...step, keepAddons: false }, 'paid').catch(() => {});
  }
  await server.advanceClock(START + STORY_DAYS * DAY);
  await applyCatalog(server, { ...METERING, plans: [plan('flat', [fee(50)])] });
  for (const key of DELETED) await customerOf(server, key).subscribe('flat');
  await server.deliver(
    clerkEvent('user.deleted', { id: 'user_gone', deleted: true }, START),
    clerkEvent('organization.deleted', { id: 'org_gone', deleted: true }, START),
  );
  // As retention would have, so that only the tombstones tell of them.
  await changeByHand(server, "DELETE FROM events WHERE topic = 'identity'");

  writeFileSync(fileOf('bills.db.gz'), gzipSync(sqlite.dump(server.environment.DATABASE_URL), { level: 9 }));
  const aggregations = cases.map(({ catalog }) => catalog.aggregation);
  writeFileSync(
    fileOf('bills.json'),
    JSON.stringify({ names: NAMES, aggregations, billed: await goOn(server, aggregations, NAMES) }),
  );
}

test.runIf(process.env.RECORD_BILLS)('records the bills', () => record(Number(process.env.RECORD_BILLS)), 0);

test('subscriptions that 0.1.0 had changed are billed on as it would have, and deleted owners no longer', async () => {
  const DATABASE_URL = await restoreHere(sqlite, gunzipSync(readFileSync(fileOf('bills.db.gz'))));
  const server = await startServer({ ...SETTINGS, DATABASE_URL });
  const { names, aggregations, billed } = JSON.parse(readFileSync(fileOf('bills.json'), 'utf8'));

  expect(await goOn(server, aggregations, names)).toEqual(billed);
  for (const key of DELETED) expect(await customerOf(server, key).totals()).toEqual(['50.00']);
});
