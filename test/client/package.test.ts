import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { format } from 'prettier';
import { build } from 'vite';
import { expect, test } from 'vitest';

test('all of the client with all of its React parts is under 15 kB gzipped, and needs only React', async () => {
  const everything = ['client/index.ts', 'client/react/index.ts']
    .map((path) => `export * from ${JSON.stringify(resolve(path))};`)
    .join('');
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    // Vitest's own mode would compile JSX for development.
    oxc: { jsx: { development: false } },
    plugins: [
      {
        name: 'entry',
        resolveId: (id) => (id === 'entry' ? '\0entry' : null),
        load: (id) => (id === '\0entry' ? everything : null),
      },
    ],
    build: {
      write: false,
      rolldownOptions: { input: 'entry', preserveEntrySignatures: 'strict', external: [/^react($|\/)/] },
    },
  });

  expect(output).toHaveLength(1);
  expect(output[0].exports).toEqual(expect.arrayContaining(['createClient', 'PricingTable', 'BillingPanel']));
  expect(
    output[0].moduleIds.filter((id) => !id.startsWith(resolve('client')) && !id.startsWith('\0')),
  ).toEqual([]);
  expect(gzipSync(output[0].code).length).toBeLessThan(15_000);
});

test("the package has the server's version, and at most three dependencies, in the server's ranges", () => {
  const [client, server] = ['client/package.json', 'package.json'].map((path) =>
    JSON.parse(readFileSync(path, 'utf8')),
  );

  expect(client.version).toBe(server.version);
  expect(Object.keys(client.dependencies).length).toBeLessThanOrEqual(3);
  expect(server.dependencies).toMatchObject(client.dependencies);
});

test("the example's billing code is one file of at most 30 lines, at Prettier's default width", async () => {
  const read = (name) => readFileSync(`examples/saas/src/${name}`, 'utf8');
  const formatted = await format(read('billing.tsx'), { parser: 'typescript' });

  expect(formatted.trimEnd().split('\n').length).toBeLessThanOrEqual(30);
  // The other file makes API keys.
  expect(readdirSync('examples/saas/src').filter((name) => /@tollgraph|graphql/.test(read(name)))).toEqual([
    'api-page.tsx',
    'billing.tsx',
  ]);
});
