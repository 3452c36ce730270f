import { setTimeout as sleep } from 'node:timers/promises';
import { MigrationExecutor } from 'typeorm';
import { expect, onTestFinished, test } from 'vitest';
import { openRuntime } from '../../cli/app.js';
import { LockKind, singleLock } from '../../platform/database/locks.js';
import { sequences } from '../../platform/database/tables.js';
import { blankDatabase, borrowDatabase, onServer } from '../support/databases.js';

async function runtimeOn(url) {
  const runtime = await openRuntime({ DATABASE_URL: url, TOLLGRAPH_LOG_LEVEL: 'silent' });
  onTestFinished(() => runtime.stop());
  return runtime;
}

async function emptyDatabase() {
  const { url, giveBack } = await borrowDatabase();
  onTestFinished(giveBack);
  return url;
}

test('the migrations create exactly what the entities describe, once, however many processes start together', async () => {
  const url = await blankDatabase();

  const [{ database }] = await Promise.all(Array.from({ length: onServer ? 3 : 1 }, () => runtimeOn(url)));

  const { upQueries } = await database.writeSource.driver.createSchemaBuilder().log();
  expect(upQueries.map(({ query }) => query)).toEqual([]);
  expect(await new MigrationExecutor(database.writeSource).getExecutedMigrations()).toHaveLength(
    database.writeSource.migrations.length,
  );
});

test('events from concurrent writers, some slow and some rolled back, reach a reader with no hole', async () => {
  const url = await emptyDatabase();
  const reader = await runtimeOn(url);
  const writers = onServer ? [await runtimeOn(url), await runtimeOn(url)] : [reader];
  const heard = [];
  reader.feed.listen((event) => heard.push(event));
  let isWriting = true;
  const reading = (async () => {
    while (isWriting) await reader.feed.catchUp().then(() => sleep(1));
  })();

  const outcomes = await Promise.allSettled(
    Array.from({ length: 200 }, (_, index) => {
      const { database, events } = writers[index % writers.length];
      return database.write((tx) => {
        events.append(tx, {
          topic: 'billing',
          type: 'test',
          audience: 'internal',
          refs: { index: String(index) },
        });
        // Runs after the event has its position, which is when a later writer could overtake it.
        tx.collect(async () => {
          if (index % 5 === 0) await sleep(3);
          if (index % 7 === 0) throw new Error('rolled back');
        }, null);
      });
    }),
  );
  isWriting = false;
  await reading;
  await reader.feed.catchUp();

  const committed = outcomes.flatMap(({ status }, index) => (status === 'fulfilled' ? [index] : []));
  expect(committed).toHaveLength(171);
  expect(heard.map(({ position }) => position)).toEqual(committed.map((_, index) => index + 1));
  expect(heard.map(({ refs }) => Number(refs.index)).sort((left, right) => left - right)).toEqual(committed);
});

test('a reader never sees what is not committed', async () => {
  const { database } = await runtimeOn(await emptyDatabase());

  const seenMeanwhile = await database.write(async (tx) => {
    await tx.insert(sequences, [{ name: 'probe', latest: 1 }]);
    return database.read.count(sequences, { name: 'probe' });
  });

  expect([seenMeanwhile, await database.read.count(sequences, { name: 'probe' })]).toEqual([0, 1]);
});

test('a key that is too long is refused, never cut short', async () => {
  const { database } = await runtimeOn(await emptyDatabase());

  await expect(
    database.write((tx) => tx.save(sequences, { name: 'x'.repeat(256), latest: 1 })),
  ).rejects.toThrow('at most 255 characters');
});

test('writers that lock in opposite orders both finish', async () => {
  const { database } = await runtimeOn(await emptyDatabase());
  const probes = new LockKind('probe', 1);
  const lockBoth = (first, second) =>
    database.write(async (tx) => {
      await tx.lock(probes.of(first));
      await sleep(20);
      await tx.lock(probes.of(second));
      return tx.takeNumbers(singleLock('probe', 2), 1);
    });

  expect((await Promise.all([lockBoth('a', 'b'), lockBoth('b', 'a')])).sort()).toEqual([1, 2]);
});
