import { expect, test } from 'vitest';
import { selectPage } from '../../platform/database/keyset.js';
import { sequences } from '../../platform/database/tables.js';
import { optionalRange } from '../../platform/database/where.js';
import { bareRuntime } from '../support/runtime.js';

const ROWS = [
  { name: 'a', latest: 1 },
  { name: 'b', latest: 2 },
];

async function databaseWithRows() {
  const { database } = await bareRuntime({ TOLLGRAPH_CHECK_WRITES: 'false' });
  await database.write((tx) => tx.insert(sequences, ROWS));
  return database;
}

const stored = (database) =>
  database.read.find(sequences, { name: ['a', 'b'] }, { orderBy: { name: 'ASC' } });

test('a filter that would lose a condition throws, in a read and in a change', async () => {
  const database = await databaseWithRows();

  for (const [where, message] of [
    [{ latest: { lt: undefined } }, 'sequences.latest has undefined'],
    [{ latest: { gt: 0, lt: undefined } }, 'sequences.latest has undefined'],
    [{ latest: { not: undefined } }, 'sequences.latest has undefined'],
    [{ latest: { lt: null } }, 'sequences.latest has null'],
    [{ latest: [1, undefined] }, 'sequences.latest has undefined'],
    [{ latest: {} }, 'no bound'],
    [{ latest: new Date() }, 'no bound'],
    [{ latest: { below: 2 } }, 'unknown operator below'],
    [{ latest: { constructor: 2 } }, 'unknown operator constructor'],
    [{ lastest: 1 }, 'no column lastest'],
    [{ name: 'a', toString: 1 }, 'no column toString'],
  ]) {
    for (const use of [
      (tx) => tx.find(sequences, where),
      (tx) => tx.count(sequences, where),
      (tx) => tx.delete(sequences, where),
      (tx) => tx.update(sequences, where, { latest: 9 }),
      (tx) => {
        tx.preload(sequences, 'name', ['a', 'b']);
        tx.save(sequences, ROWS[0]);
        return tx.find(sequences, where);
      },
    ])
      await expect(database.write(use)).rejects.toThrow(message);
  }
  expect(await stored(database)).toEqual(ROWS);
});

test('a condition may be left out of a read, and never out of a change', async () => {
  const database = await databaseWithRows();

  for (const where of [
    { latest: undefined },
    { latest: optionalRange({ gte: null, lt: undefined }) },
    { $and: [undefined] },
    { $and: [{ latest: { gt: 0 } }, undefined] },
    { $and: [] },
  ]) {
    expect(await database.read.count(sequences, { ...where, name: ['a', 'b'] })).toBe(2);
    await expect(database.write((tx) => tx.delete(sequences, where))).rejects.toThrow(/undefined|empty/);
    await expect(database.write((tx) => tx.update(sequences, where, { latest: 9 }))).rejects.toThrow(
      /undefined|empty/,
    );
  }
  expect(await database.read.find(sequences, { latest: optionalRange({ gte: 2, lt: null }) })).toEqual([
    ROWS[1],
  ]);
  expect(await stored(database)).toEqual(ROWS);
});

test('an order, a page and an update must name real columns', async () => {
  const database = await databaseWithRows();
  const update = (changes) => database.write((tx) => tx.update(sequences, { name: 'a' }, changes));
  const page = (orderBy, rest) => () =>
    selectPage(
      database.statements,
      sequences,
      {},
      { orderBy, size: 1, after: null, before: null, fromEnd: false, ...rest },
    );

  await expect(database.read.findOne(sequences, {}, { lastest: 'ASC' })).rejects.toThrow('no column lastest');
  await expect(database.read.findOne(sequences, {}, { latest: 'desc' })).rejects.toThrow('ASC or DESC');
  await expect(update({ latest: 9, lastest: 9 })).rejects.toThrow('no column lastest');
  await expect(update({ latest: undefined })).rejects.toThrow('changes no column');
  expect(page({ lastest: 'ASC' }, { after: btoa('[1]') })).toThrow('no column lastest');
  expect(page({ latest: 'desc' }, { fromEnd: true })).toThrow('ASC or DESC');
  expect(page({})).toThrow('needs an order');
  expect(await stored(database)).toEqual(ROWS);
});
