import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startSharedServer } from '../support/server.js';
import { entitlementOf, startWithCatalog, withCredits } from './support.js';

describe.skipIf(!process.env.TEST_MYSQL_URL)('on two replicas', () => {
  const replicas = [];
  beforeAll(async () => {
    replicas.push(
      await startWithCatalog(withCredits({ calls: 5, tokens: '0.5' }), { TOLLGRAPH_TEST_CLOCK: '' }),
    );
    const { DATABASE_URL } = replicas[0].environment;
    replicas.push(await startSharedServer({ DATABASE_URL, TOLLGRAPH_TEST_CLOCK: '' }));
  });
  afterAll(async () => {
    for (const replica of replicas.reverse()) await replica.stop();
  });

  const on = (index, featureKey, customerKey) => entitlementOf(replicas[index % 2], featureKey, customerKey);
  const atOnce = (length, act) => Promise.all(Array.from({ length }, (_, index) => act(index)));

  test('400 holds and spends of 5 credits, across the features of a pool of 503, allow exactly 100', async () => {
    const credits = on(0, 'credits', 'pooled');
    await credits.create({ issueAfterReset: 503 });
    const answers = await atOnce(400, async (index) => {
      const [featureKey, amount] = index % 4 < 2 ? ['calls', 1] : ['tokens', 10];
      const feature = on(index, featureKey, 'pooled');
      return { amount, ...(await (index % 3 === 0 ? feature.consume(amount) : feature.reserve(amount))) };
    });
    const holds = answers.filter(({ reservation }) => reservation);
    expect(answers.filter(({ allowed }) => allowed)).toHaveLength(100);
    expect(await credits.read('balance reserved overage')).toEqual({
      balance: '3',
      reserved: String(5 * holds.length),
      overage: '0',
    });

    // Each is settled on both replicas at once.
    await atOnce(2 * holds.length, (index) => on(index).settle(holds[index >> 1], holds[index >> 1].amount));
    expect(await credits.read('balance reserved usage')).toEqual({
      balance: '3',
      reserved: '0',
      usage: '500',
    });
  });

  test('300 allocations of 150 items under a limit of 40 hold exactly 40, also among releases', async () => {
    const projects = on(0, 'projects', 'counted');
    await projects.create({ type: 'COUNTED', limit: 40 });
    const held = async () => {
      const { usage, items } = await projects.read('usage items(first: 100) { nodes { itemKey } }');
      expect(items.nodes).toHaveLength(Number(usage));
      return items.nodes.map(({ itemKey }) => itemKey);
    };
    const answers = await atOnce(300, (index) =>
      on(index, 'projects', 'counted').allocate(`first_${index >> 1}`),
    );
    expect(answers.filter(({ allowed }) => allowed)).toHaveLength(80);
    const first = await held();
    expect(first).toHaveLength(40);

    const mixed = await atOnce(240, (index) => {
      const replica = on(index, 'projects', 'counted');
      return index % 3 === 0
        ? replica.release(first[Math.floor(index / 6)])
        : replica.allocate(`second_${index}`);
    });
    expect(Math.max(...mixed.map(({ entitlement }) => Number(entitlement.usage)))).toBeLessThanOrEqual(40);
    expect(await held()).toHaveLength(
      mixed.filter(({ allowed }, index) => allowed && index % 3 !== 0).length,
    );
  });
});
