import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { modules } from '../../cli/app.js';
import { integer, json, key, nullable, text } from '../../platform/database/columns.js';
import { cursorOf, selectPage } from '../../platform/database/keyset.js';
import { parseDatabaseUrl } from '../../platform/database/location.js';
import { defineMigration } from '../../platform/database/migration.js';
import { openDatabase } from '../../platform/database/open.js';
import { defineTable } from '../../platform/database/table.js';
import { valuesOf } from '../../platform/database/where.js';
import { gather } from '../../platform/subgraph/module.js';
import { blankDatabase } from '../support/databases.js';
import { startServer } from '../support/server.js';

// Every database is held to the same plain model, so they also agree with each other.

const columns = { id: key(), rank: nullable(integer()), note: text(), data: json() };
const keys = { primary: ['id'], indexes: [['rank']] };
const things = defineTable('things', columns, keys);

async function databaseOfThings() {
  const database = await openDatabase({
    location: parseDatabaseUrl(await blankDatabase()),
    poolSize: 2,
    tables: [things],
    migrations: [defineMigration(1, 'things', (schema) => schema.createTable('things', columns, keys))],
  });
  onTestFinished(() => database.close());
  return database;
}

const AWKWARD = [
  'a',
  'A',
  'á',
  'ß',
  ' ',
  '\0',
  '\x01',
  '\x02',
  '%',
  '_',
  '\\',
  "'",
  '?',
  '$1',
  ':a',
  '«0»',
  '\uffee',
  '🚀',
];
const word = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 3 }).map((parts) => parts.join(''));
const number = fc.constantFrom(-(2 ** 53) + 1, -1, 0, 1, 2 ** 31, 2 ** 53 - 1, 2 ** 60);
const thing = fc.record({
  id: word,
  rank: fc.option(number),
  note: word,
  data: fc.record({
    at: fc.option(fc.integer({ min: 1, max: 9 })),
    odd: fc.constantFrom('\0', '\ud800', '\\ud800', '\\\udc00'),
  }),
});

const compare = (left, right) => {
  if (left === null || right === null) return Number(right === null) - Number(left === null);
  return typeof left === 'number'
    ? Math.sign(left - right)
    : Buffer.compare(Buffer.from(left), Buffer.from(right));
};

/** A filter, and the same question in JavaScript. A comparison with null is never asked under `$not`. */
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 2 },
    word.map((id) => [{ id }, (row) => row.id === id]),
    fc.array(word, { maxLength: 4 }).map((id) => [{ id }, (row) => id.includes(row.id)]),
    word.map((gt) => [{ id: { gt } }, (row) => compare(row.id, gt) > 0]),
    word.filter(Boolean).map((contains) => [{ note: { contains } }, (row) => row.note.includes(contains)]),
    word
      .filter(Boolean)
      .map((startsWith) => [{ note: { startsWith } }, (row) => row.note.startsWith(startsWith)]),
    number.map((lte) => [{ rank: { not: null, lte } }, (row) => row.rank !== null && row.rank <= lte]),
    fc.constant([{ rank: null }, (row) => row.rank === null]),
    fc.constant([{ id: { sameAs: 'note' } }, (row) => row.id === row.note]),
    fc.constant([{ data: { isJson: false } }, () => false]),
    fc.constant([{ data: { jsonNumber: ['at', null] } }, (row) => row.data.at === null]),
    fc.constant([
      { $not: { data: { jsonNumber: ['at', null] } }, data: { jsonNumber: ['at', { gte: 3, lt: 7 }] } },
      (row) => row.data.at >= 3 && row.data.at < 7,
    ]),
    fc
      .tuple(fc.constantFrom('among', 'notAmong'), tie('filter'))
      .map(([operator, [where, holds]]) => [
        { note: { [operator]: valuesOf(things, 'id', where) } },
        (row, rows) =>
          rows.some((other) => other.id === row.note && holds(other, rows)) === (operator === 'among'),
      ]),
    tie('filter').map(([where, holds]) => [{ $not: where }, (...args) => !holds(...args)]),
    fc
      .tuple(fc.constantFrom(['$or', 'some'], ['$and', 'every']), fc.array(tie('filter'), { maxLength: 3 }))
      .map(([[operator, join], parts]) => [
        { [operator]: parts.map(([where]) => where) },
        (...args) => parts[join](([, holds]) => holds(...args)),
      ]),
  ),
}));

test('filters, orders and pages give what a plain model gives, whatever the text', async () => {
  const database = await databaseOfThings();
  const { read, statements } = database;
  const rowsAndFilters = [
    fc.uniqueArray(thing, { selector: ({ id }) => id, minLength: 20, maxLength: 40 }),
    fc.array(filter, { minLength: 20, maxLength: 20 }),
  ];

  await fc.assert(
    fc.asyncProperty(...rowsAndFilters, async (given, filters) => {
      await database.write(async (tx) => {
        await tx.delete(things, {});
        await tx.insert(things, given);
      });
      const rows = given.toSorted((left, right) => compare(left.id, right.id));

      for (const [where, holds] of filters) {
        const expected = rows.filter((row) => holds(row, rows));
        expect(await read.find(things, where, { orderBy: { id: 'ASC' } }), JSON.stringify(where)).toEqual(
          expected,
        );
        expect(await read.count(things, where)).toBe(expected.length);
      }
      for (const [rank, sign] of [
        ['ASC', 1],
        ['DESC', -1],
      ]) {
        const expected = rows.toSorted((left, right) => sign * compare(left.rank, right.rank));
        expect(await read.find(things, {}, { orderBy: { rank, id: 'ASC' } })).toEqual(expected);
      }
      const orderBy = { note: 'DESC', id: 'ASC' };
      const inOrder = rows.toSorted((left, right) => compare(right.note, left.note));
      const seek = { orderBy, size: 5, after: cursorOf(inOrder[7], orderBy), before: null, fromEnd: false };
      const page = await read.query(selectPage(statements, things, {}, seek));
      expect(page.map((row) => things.decode(row))).toEqual(inOrder.slice(8, 14));
    }),
    { seed: 20, numRuns: Number(process.env.STORE_RUNS ?? 15), endOnFailure: true },
  );
});

test('a lone surrogate in text is stored as U+FFFD, a fraction is rounded, and a number too large is refused', async () => {
  const database = await databaseOfThings();
  const row = { id: 'a\ud800', rank: 1.6, note: '\udc00\0', data: '\ud800\0' };
  const longest = { ...row, id: '\0'.repeat(191), rank: null };

  await database.write((tx) =>
    [row, { ...row, id: 'a\ud801' }, longest].forEach((each) => tx.save(things, each)),
  );

  expect(await database.read.find(things, { id: row.id })).toEqual([
    { id: 'a\ufffd', rank: 2, note: '\ufffd\0', data: row.data },
  ]);
  expect(await database.read.count(things, { id: longest.id })).toBe(1);
  for (const rank of [1e19, Infinity, NaN]) {
    await expect(database.write((tx) => tx.save(things, { ...row, rank }))).rejects.toThrow(
      'not a whole number',
    );
    await expect(database.read.find(things, { rank: { lt: rank } })).rejects.toThrow('not a whole number');
  }
});

test('a write fails as a whole if one of its statements did, even where the error is caught', async () => {
  const database = await databaseOfThings();
  const row = { id: 'a', rank: 1, note: '', data: null };

  const writing = database.write(async (tx) => {
    await tx.insert(things, [row]);
    await tx.insert(things, [row]).catch(() => {});
  });

  await expect(writing).rejects.toMatchObject({ fault: 'permanent' });
  expect(await database.read.count(things, {})).toBe(0);
});

test('selects that share a statement may have more values together than a database takes', async () => {
  const database = await databaseOfThings();
  const row = { id: 'a', rank: 70_000, note: '', data: 0 };
  await database.write((tx) => tx.save(things, row));
  const filters = Array.from({ length: 8 }, (_, part) => ({
    rank: Array.from({ length: 10_000 }, (_, index) => part * 10_000 + index),
  }));

  expect(await database.read.findEach(things, filters)).toEqual([[], [], [], [], [], [], [], [row]]);
});

test('a filter may list more values than a database takes parameters', async () => {
  const database = await databaseOfThings();
  const rows = AWKWARD.map((id, rank) => ({ id: `x${id}`, rank, note: '', data: 0 }));
  await database.write((tx) => tx.insert(things, [...rows, { id: 'x', rank: -1, note: '', data: 0 }]));
  const rank = Array.from({ length: 70_000 }, (_, index) => index);
  const id = [...rank.map(String), ...rows.map((row) => row.id)];

  expect(await database.read.find(things, { id }, { orderBy: { rank: 'ASC' } })).toEqual(rows);
  expect(await database.write((tx) => tx.delete(things, { rank }))).toBe(rows.length);
});

test("the longest keys fit every index, in PostgreSQL's 2,704 bytes", () => {
  const tooLong = gather(modules, 'tables').flatMap(({ name, columns, keys }) =>
    [keys.primary, ...(keys.indexes ?? []), ...(keys.unique ?? [])]
      .filter(
        (index) => index.reduce((bytes, column) => bytes + 8 + 3 * (columns[column].length ?? 0), 8) > 2704,
      )
      .map((index) => `${name} ${index.join()}`),
  );

  expect(tooLong).toEqual([]);
});

test('customers are told apart, listed and found by their exact text', async () => {
  const server = await startServer();
  const names = {
    a: 'x\0Needle',
    'a ': '100% \ud800',
    A: 'under_score',
    B: 'ÉCLAIR',
    á: 'back\\slash',
    '🚀': 'plain',
    '\uffee': 'plain',
  };
  for (const [key, name] of Object.entries(names))
    await server.mutate(
      'mutation ($input: CustomerUpsertInput!) { customerUpsert(input: $input) { userErrors { message } } }',
      { input: { key, name } },
    );
  const found = async (search) =>
    (
      await server.query('query ($search: String) { customers(search: $search) { nodes { key } } }', {
        search,
      })
    ).customers.nodes.map(({ key }) => key);

  expect(await found(null)).toEqual(['A', 'B', 'a', 'a ', 'á', '\uffee', '🚀']);
  for (const [search, expected] of [
    ['NEEDLE', ['a']],
    ['x\0n', ['a']],
    ['%', ['a ']],
    ['\ud800', ['a ']],
    ['_', ['A']],
    ['éclair', ['B']],
    ['eclair', []],
    ['\\', ['á']],
  ])
    expect(await found(search), search).toEqual(expected);
});
