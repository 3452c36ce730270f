import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ADMIN_KEY } from '../../bench/data/calls.js';
import { HEAVIEST, heaviestCall, LARGEST_ANSWERS } from '../../bench/data/heaviest.js';
import { seedLimits, START } from '../../bench/data/limits.js';
import { send } from '../../bench/harness/load.js';
import { spawnCli } from '../support/cli.js';
import { scratchFolder } from '../support/databases.js';
import { freePort } from '../support/deployment.js';

// `test/cost/fields.test.ts` holds that every field which computes is among these.
test('on a heap of 512 MB, the heaviest request for each field is answered or refused by name', async () => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = spawnCli(['serve'], {
    env: {
      NODE_OPTIONS: '--max-old-space-size=512',
      PORT: String(port),
      DATABASE_URL: `sqlite:${join(scratchFolder(), 'limits.db')}`,
      TOLLGRAPH_ADMIN_KEY: ADMIN_KEY,
      TOLLGRAPH_TEST_CLOCK: new Date(START).toISOString(),
    },
  });
  await server.waitFor(/listening/);
  const seeded = await seedLimits(url);
  const ask = (name, call) =>
    send(url, call).catch((error) => expect.fail(`${name}: ${error.message}\n${server.output.stderr}`));

  for (const [name, heaviest] of Object.entries(HEAVIEST)) {
    // What the limits let a merchant store, the budget lets them read.
    expect
      .soft((await ask(name, heaviestCall(heaviest, seeded, 1))).slice(0, 300), name)
      .toMatch(/^\{"data":\{/);
    await ask(name, heaviestCall(heaviest, seeded));
  }
  for (const [name, heaviest] of Object.entries(LARGEST_ANSWERS))
    await ask(name, heaviestCall(heaviest, seeded));

  // Requests that take turns hold their memory at the same time.
  const large = heaviestCall(LARGEST_ANSWERS['Lists inside lists'], seeded, 2);
  await Promise.all(Array.from({ length: 12 }, () => ask('Twelve at once', large)));
}, 300_000);
