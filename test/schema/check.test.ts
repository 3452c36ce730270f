import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { schemaFiles } from '../../scripts/schema/files.js';
import { schemaProblems } from '../../scripts/schema/problems.js';
import { scratchFolder } from '../support/databases.js';

const LINK = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])';
const NAME = '"Its name." name: String';

function subgraphs({ shopFields = NAME, stockFields = '"How many." count: Int' } = {}) {
  return [
    {
      name: 'shop',
      sdl: `${LINK} type Query { "One." item: Item } "A thing." type Item @key(fields: "id") { "Its id." id: ID! ${shopFields} }`,
    },
    { name: 'stock', sdl: `${LINK} type Item @key(fields: "id") { id: ID! ${stockFields} }` },
  ];
}

function writeSchema(root, sources) {
  mkdirSync(join(root, 'schema'), { recursive: true });
  for (const [path, content] of schemaFiles(sources)) writeFileSync(join(root, path), content);
}

function releasedCheckout() {
  const root = scratchFolder();
  writeSchema(root, subgraphs());
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args], {
      cwd: root,
      stdio: 'ignore',
    });
  git('init');
  git('add', '.');
  git('commit', '-m', 'Release');
  return root;
}

test('the check passes for a schema that only grew', async () => {
  const root = releasedCheckout();
  const grown = subgraphs({ shopFields: `${NAME} "Its price." price: String` });
  writeSchema(root, grown);

  expect(await schemaProblems(root, grown, 'HEAD')).toEqual([]);
});

test('it names the field of a composition error', async () => {
  expect(await schemaProblems(releasedCheckout(), subgraphs({ stockFields: 'name: Int' }))).toEqual([
    expect.stringMatching(/do not compose[^]*Item\.name/),
  ]);
});

test('it names the stale files, and the field that they lack', async () => {
  const problems = await schemaProblems(
    releasedCheckout(),
    subgraphs({ shopFields: `${NAME} "Its price." price: String` }),
  );

  expect(problems.map((problem) => problem.split(/ is stale|:/)[0])).toEqual([
    'schema/shop.graphql',
    'schema/supergraph.graphql',
    'schema/api.graphql',
    'schema/api.graphql differs at Item.price',
  ]);
});

test('it names an undescribed type or field', async () => {
  const root = releasedCheckout();
  const bare = subgraphs({ shopFields: `${NAME} size: Size } enum Size { "Big." BIG` });
  writeSchema(root, bare);

  expect(await schemaProblems(root, bare)).toEqual([
    'Item.size has no description.',
    'Size has no description.',
  ]);
});

test('it names the field of a breaking change against a git ref, and refuses a ref that is not there', async () => {
  const root = releasedCheckout();
  const renamed = subgraphs({ shopFields: '"Its name." title: String' });
  writeSchema(root, renamed);

  expect(await schemaProblems(root, renamed, 'HEAD')).toEqual([
    expect.stringContaining('Breaking change against HEAD at Item.name'),
  ]);
  expect(await schemaProblems(root, renamed, 'v9')).toEqual([expect.stringContaining('v9 does not exist')]);
});

test('it holds the schema to the copy that each release keeps, with no git ref given', async () => {
  const root = releasedCheckout();
  for (const version of ['1.0.0', '1.1.0'])
    mkdirSync(join(root, 'test/releases', version), { recursive: true });
  copyFileSync(join(root, 'schema/api.graphql'), join(root, 'test/releases/1.0.0/api.graphql'));
  const renamed = subgraphs({ shopFields: '"Its name." title: String' });
  writeSchema(root, renamed);

  expect(await schemaProblems(root, renamed)).toEqual([
    expect.stringContaining('Breaking change against 1.0.0 at Item.name'),
    'test/releases/1.1.0 has no api.graphql.',
  ]);
});
