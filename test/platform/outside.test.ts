import { once } from 'node:events';
import { createServer, get } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { restartAfter } from '../../platform/database/outside.js';
import { sequences } from '../../platform/database/tables.js';
import { CatalogSnapshotDocument } from '../../subgraphs/billing/catalog/operations.generated.js';
import { startServer } from '../support/server.js';

async function localAddress() {
  const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const CALLS = {
  'A call to the catalog subgraph': ({ peers }) => peers.request('catalog', CatalogSnapshotDocument, {}),
  'Another write': ({ database }) => database.write(() => {}),
  'An HTTP request': (_, url) => fetch(url),
  'An HTTP request ': (_, url) => new Promise((resolve) => get(url, resolve)),
};

test.each(Object.entries(CALLS))('%s fails the write that makes it, even if caught', async (what, call) => {
  const [{ runtime }, url] = [await startServer(), await localAddress()];

  const writing = runtime.database.write(async (tx) => {
    await tx.insert(sequences, [{ name: 'probe', latest: 1 }]);
    await call(runtime, url).catch(() => {});
  });

  await expect(writing).rejects.toThrow(`${what.trim()} was made inside a write.`);
  expect(await runtime.database.read.count(sequences, { name: 'probe' })).toBe(0);
  await call(runtime, url);
});

test('a write that lacks something is rolled back, and runs again once that is fetched', async () => {
  const [{ runtime }, url] = [await startServer(), await localAddress()];
  let status;

  const result = await runtime.database.write(async (tx) => {
    await tx.insert(sequences, [{ name: 'probe', latest: 1 }]);
    return status ?? restartAfter(tx, async () => ({ status } = await fetch(url)));
  });

  expect([result, await runtime.database.read.count(sequences, { name: 'probe' })]).toEqual([200, 1]);
});

test('a fetch that fails is tried once, and its error reaches the write', async () => {
  const { runtime } = await startServer();
  let fetches = 0;

  const writing = runtime.database.write((tx) =>
    restartAfter(tx, () => Promise.reject(new Error(`down ${++fetches}`))),
  );

  await expect(writing).rejects.toThrow('down 1');
});
