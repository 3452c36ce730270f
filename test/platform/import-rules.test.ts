import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';

const billing = (path) => `subgraphs/billing/${path}`;
const platform = (path) => `platform/${path}`;

/** Each case is a chain of files, in which each imports the next. */
const ALLOWED = {
  'down through billing': [
    ...['index', 'mirror/a', 'invoicing/a', 'records/a', 'records/deep/a'].map(billing),
    platform('work/a'),
  ],
  'down through platform': ['pricing/b', 'subgraph/b', 'work/b', 'runtime/b', 'database/b', 'b'].map(
    platform,
  ),
};

const REFUSED = {
  'an upward import in billing': ['records/c', 'invoicing/c'].map(billing),
  'an upward import in platform': ['runtime/c', 'work/c'].map(platform),
  "a room's import of billing's top files": ['mirror/d', 'd'].map(billing),
  "an import of a room by platform's loose files": ['d', 'money/d'].map(platform),
  'an import between rooms of one floor in billing': ['entitlements/e', 'invoicing/e'].map(billing),
  'an import between rooms of one floor in platform': ['money/e', 'time/e'].map(platform),
  'a loop between rooms of billing': ['contracts/f', 'usage/f', 'contracts/f'].map(billing),
  'a loop between rooms of platform': ['work/f', 'database/f', 'work/f'].map(platform),
  'an import by a room of billing with no floor': ['attic/g', 'customers/g'].map(billing),
  'an import by a room of platform with no floor': ['attic/g', 'g'].map(platform),
  'an import of a room of billing with no floor': ['h', 'attic/h'].map(billing),
  'an import of a room of platform with no floor': ['pricing/h', 'attic/h'].map(platform),
  'an import from outside of a room with no floor that imports nothing': ['gateway/i', platform('attic/i')],
  'an import by the command of a room with no floor that imports nothing': ['cli/i', billing('attic/i')],
};

let run;

// One run over all the cases, whose files are distinct, since the tool takes seconds to start.
beforeAll(() => {
  const root = mkdtempSync(join(tmpdir(), 'tollgraph-imports-'));
  for (const chain of Object.values({ ...ALLOWED, ...REFUSED })) {
    for (const file of new Set(chain)) {
      const next = chain[chain.indexOf(file) + 1];
      mkdirSync(join(root, dirname(file)), { recursive: true });
      // Only a type, which is the import that is easiest to miss.
      const imported = next
        ? `import type { Name as Next } from './${relative(dirname(file), next)}.js';\n`
        : '';
      writeFileSync(
        join(root, `${file}.ts`),
        `${imported}export type Name = ${next ? 'Next[]' : 'string'};\n`,
      );
    }
  }
  run = spawnSync(
    resolve('node_modules/.bin/depcruise'),
    ['--config', resolve('.dependency-cruiser.cjs'), 'cli', 'gateway', 'subgraphs', 'platform'],
    { cwd: root, encoding: 'utf8', env: { ...process.env, NO_COLOR: '1' } },
  );
  rmSync(root, { recursive: true });
});

const errorsAbout = (chain) =>
  run.stdout
    .split('\n')
    .filter((line) => /^\s*error /.test(line) && chain.some((file) => line.includes(` ${file}.ts`)));

test.for(Object.keys(REFUSED))('the import rules fail on %s', (name) => {
  expect(errorsAbout(REFUSED[name]), run.stderr).not.toEqual([]);
  expect(run.status).toBeGreaterThan(0);
});

test.for(Object.keys(ALLOWED))('the import rules allow imports %s', (name) => {
  expect(errorsAbout(ALLOWED[name])).toEqual([]);
});
