import { globSync } from 'tinyglobby';
import { defineConfig } from 'vitest/config';
import { reachesDatabase } from './test/support/reaches-database.js';

/** Slow, and about no database: the pure engines' properties, the tools, and whatever runs a compiler or bundler. */
const LONG = [
  'test/laws/engines.test.ts',
  'test/invoicing/{engines,giving-back-engine}.test.ts',
  'test/testing/*.test.ts',
  'test/federation/compose.test.ts',
  'test/catalog/types.test.ts',
  'test/cli/{dev,env-file}.test.ts',
  'test/client/package.test.ts',
  'test/platform/{event-types,import-rules}.test.ts',
];

/** A test that has no database does the same on every server, so a run on one leaves it out. */
const sameOnEveryServer =
  process.env.TEST_MYSQL_URL || process.env.TEST_POSTGRES_URL
    ? globSync('test/**/*.test.ts').filter((file) => !reachesDatabase(file))
    : [];

export default defineConfig({
  // Without the alias, Vite loads graphql's ES build beside the CommonJS one that libraries use.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    // Each test starts a server of its own, so files can share one load of the source.
    isolate: false,
    maxWorkers: 2,
    experimental: { fsModuleCache: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 15_000, interval: 20 } },
    globalSetup: ['test/support/global-setup.ts'],
    projects: [
      {
        extends: true,
        test: {
          name: 'suite',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{conformance,console,example,faults,walks}/**', ...LONG, ...sameOnEveryServer],
        },
      },
      { extends: true, test: { name: 'long', include: LONG } },
      { extends: true, test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'] } },
      { extends: true, test: { name: 'console', include: ['test/console/**/*.test.ts'] } },
      { extends: true, test: { name: 'example', include: ['test/example/**/*.test.ts'] } },
      { extends: true, test: { name: 'walks', include: ['test/walks/**/*.test.ts'] } },
      { extends: true, test: { name: 'faults', include: ['test/faults/**/*.test.ts'] } },
    ],
  },
});
