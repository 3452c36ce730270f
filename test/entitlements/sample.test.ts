import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seed } from '../../cli/dev/seed.js';
import { startServer } from '../support/server.js';
import { entitlementOf } from './support.js';

const examplesOf = (page) =>
  [...readFileSync(`docs/${page}.md`, 'utf8').matchAll(/```graphql\n([^]*?)```/g)].map(([, text]) => text);

test('the sample data can be seeded twice, and the examples in the docs work on it', async () => {
  const server = await startServer({ TOLLGRAPH_TEST_CLOCK: '2026-06-15T00:00:00Z' });
  const [pages, sso] = ['pages', 'sso'].map((feature) => entitlementOf(server, feature, 'org_lighthouse'));
  await seed(server, server.environment);
  const seeded = await pages.read('balance usage totalAvailable');
  expect(seeded).toEqual({
    balance: expect.any(String),
    usage: expect.stringMatching(/^\d{3}$/),
    totalAvailable: '2500',
  });
  await seed(server, server.environment);
  expect(await pages.read('balance usage totalAvailable')).toEqual(seeded);

  const examples = ['entitlements', 'balances'].flatMap(examplesOf);
  for (const example of examples.filter((text) => !text.startsWith('subscription')))
    await server.query(example);
  expect(Number(await pages.balance())).toBe(Number(seeded.balance) - 12 + 500);

  expect(await sso.read()).toMatchObject({ hasAccess: false });
  await server.deliver(readFileSync('examples/clerk/upgrade.json', 'utf8'));
  expect(await sso.read()).toMatchObject({ hasAccess: true });
});
