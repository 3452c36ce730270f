import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import {
  NoUnusedFragmentsRule,
  parse,
  specifiedRules,
  UniqueOperationNamesRule,
  LoneAnonymousOperationRule,
  validate,
} from 'graphql';
import { expect, test } from 'vitest';
import { apiSchema, modules } from '../../cli/app.js';
import { settingsOf } from '../../cli/split.js';
import { gather } from '../../platform/subgraph/module.js';

const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => join('docs', name))]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(path, 'utf8') }));

/** One block may show several operations side by side. */
const RULES = specifiedRules.filter(
  (rule) => ![LoneAnonymousOperationRule, UniqueOperationNamesRule, NoUnusedFragmentsRule].includes(rule),
);

test('every GraphQL example is valid against the schema', () => {
  const examples = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/```graphql\n([^]*?)```/g)].map(([, source]) => ({ path, source })),
  );

  const problems = examples.flatMap(({ path, source }) =>
    validate(apiSchema(), parse(source), RULES).map(({ message }) => `${path}: ${message}`),
  );

  expect(examples.length).toBeGreaterThan(20);
  expect(problems).toEqual([]);
});

test('every link leads to a file and a heading that exist', () => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  const broken = pages.flatMap(({ path, text }) =>
    [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(path), file) : path;
      return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${path}: ${link}`;
    }),
  );

  expect(broken).toEqual([]);
});

test('the configuration page lists every setting, and the manual names no other', () => {
  const groups = [...settingsOf('gateway'), ...gather(modules, 'settings')];
  const variables = new Set(groups.flatMap((group) => Object.values(group).map(({ variable }) => variable)));
  const listed = readFileSync('docs/configuration.md', 'utf8');
  const generic = (variable) =>
    variable.replace(
      /^(CLERK|POLAR|SPAIRE|AIRWALLEX|STRIPE)_(?=WEBHOOK_SECRET|API_KEY|API_URL)/,
      '<PROVIDER>_',
    );

  expect([...variables].filter((variable) => !listed.includes(`\`${generic(variable)}\``))).toEqual([]);
  expect(
    pages
      .flatMap(({ text }) => text.match(/TOLLGRAPH_[A-Z_]*[A-Z]\b/g) ?? [])
      .filter((variable) => !variables.has(variable)),
  ).toEqual([]);
});
