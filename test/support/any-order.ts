import fc from 'fast-check';
import { expect } from 'vitest';
import { wholeGraph } from './graph.js';
import { postWebhook, WEBHOOK_SECRETS } from './providers.js';
import { startSharedServer } from './server.js';

async function graphAfter(deliveries) {
  const server = await startSharedServer(WEBHOOK_SECRETS);
  try {
    for (const [provider, payload] of deliveries)
      expect((await postWebhook(server, provider, payload)).status).toBe(200);
    await server.settle();
    expect(await server.deliveries({ status: 'FAILED' })).toEqual([]);
    return await wholeGraph(server);
  } finally {
    await server.stop();
  }
}

/** Shows that any order of these `[provider, payload]` pairs, with repeats, gives one graph, and gives it. */
export async function graphInAnyOrder(history) {
  const expected = await graphAfter(history);
  const shuffledWithRepeats = fc.subarray(history, { maxLength: 6 }).chain((repeats) => {
    const all = [...history, ...repeats];
    return fc.shuffledSubarray(all, { minLength: all.length });
  });

  expect(await graphAfter(history.toReversed())).toEqual(expected);
  await fc.assert(
    fc.asyncProperty(
      shuffledWithRepeats,
      async (deliveries) => void expect(await graphAfter(deliveries)).toEqual(expected),
    ),
    { seed: 20260301, numRuns: Number(process.env.ORDER_RUNS ?? 3), endOnFailure: true },
  );
  return expected;
}
