import fc from 'fast-check';
import { expect } from 'vitest';
import { applyCatalog } from '../catalog/support.js';
import { wholeGraph } from './graph.js';
import { postWebhook, WEBHOOK_SECRETS } from './providers.js';
import { startSharedServer } from './server.js';

async function graphAfter(deliveries, catalog, prepare) {
  const server = await startSharedServer(WEBHOOK_SECRETS);
  try {
    if (catalog) await applyCatalog(server, catalog);
    await prepare?.(server);
    for (const [provider, payload] of deliveries)
      expect((await postWebhook(server, provider, payload)).status).toBe(200);
    await server.settle();
    expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
    // Each server gives its catalog ids of its own.
    return JSON.parse(JSON.stringify(await wholeGraph(server)).replaceAll(/\b[0-9A-Z]{26}\b/g, 'ULID'));
  } finally {
    await server.stop();
  }
}

/**
 * Shows that any order of these `[provider, payload]` pairs, with repeats, gives one graph, and gives it.
 * `prepare` gets each server before the deliveries do.
 */
export async function graphInAnyOrder(history, catalog, prepare) {
  const expected = await graphAfter(history, catalog, prepare);
  const shuffledWithRepeats = fc.subarray(history, { maxLength: 6 }).chain((repeats) => {
    const all = [...history, ...repeats];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });

  expect(await graphAfter(history.toReversed(), catalog, prepare)).toEqual(expected);
  await fc.assert(
    fc.asyncProperty(
      shuffledWithRepeats,
      async (deliveries) => void expect(await graphAfter(deliveries, catalog, prepare)).toEqual(expected),
    ),
    { seed: 20260301, numRuns: Number(process.env.ORDER_RUNS ?? 3), endOnFailure: true },
  );
  return expected;
}
