import { expect, test } from 'vitest';
import { HEAVIEST } from '../../bench/data/heaviest.js';
import { subgraphs } from '../../cli/subgraphs.js';
import { CHECKS, READS } from './classified.js';

const coordinatesOf = (byType) =>
  Object.entries(byType).flatMap(([type, names]) => names.split(/\s+/).map((name) => `${type}.${name}`));

// A mutation writes, and Tollgraph's calls to itself have no budget.
const fields = subgraphs.flatMap(({ built }) =>
  [...built.costs].filter(
    ([coordinate]) =>
      !coordinate.startsWith('Mutation.') && built.rules.get(coordinate)?.needs !== 'Tollgraph itself',
  ),
);
const computing = fields.filter(([, cost]) => cost).map(([coordinate]) => coordinate);

test('a field with a resolver has a cost, or is listed in classified.ts as one that only reads', () => {
  const costless = fields.filter(([, cost]) => !cost).map(([coordinate]) => coordinate);

  expect([...new Set(costless)].sort()).toEqual([...coordinatesOf(READS), ...coordinatesOf(CHECKS)].sort());
});

test('a field with a cost has its heaviest request in bench/data/heaviest.ts', () => {
  const isCheck = (coordinate) => coordinatesOf(CHECKS).includes(coordinate);

  expect(
    Object.keys(HEAVIEST)
      .filter((coordinate) => !isCheck(coordinate))
      .sort(),
  ).toEqual(computing.sort());
});
