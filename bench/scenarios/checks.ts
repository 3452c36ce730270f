import { randomUUID } from 'node:crypto';
import { asAdmin, checkCall, usageBatch, usageCall } from '../data/calls.js';
import type { Bench, Scenario } from '../harness/bench.js';
import { format } from '../harness/figures.js';
import { applyLoad } from '../harness/load.js';
import type { Server } from '../harness/processes.js';
import { seededRandom } from '../harness/random.js';

export function checkRate(bench: Bench, { url }: Server, customers: number): () => Promise<number> {
  const random = seededRandom(2);
  return () => bench.rate({ url, connections: 32, next: () => checkCall(random(customers)) });
}

export const checks: Scenario = async (bench) => {
  const { customers, seconds } = bench.options;
  const tollgraph = await bench.startTollgraph();
  const measureChecks = checkRate(bench, tollgraph, customers);
  const random = seededRandom(3);
  const usage = {
    url: tollgraph.url,
    connections: 1,
    rate: 5,
    next: () => usageCall(usageBatch(customers, random)),
  };

  const { ours, bare } = await bench.interleave({
    ours: async () => (await Promise.all([measureChecks(), applyLoad(usage, { duration: seconds })]))[0],
    bare: checkRate(bench, await bench.start('bench/peers/constant.js', [], {}), customers),
  });
  const beside = `A constant from Apollo Server ${format(bare, '/s')}`;
  return [
    {
      work: 'Metered check, while 500 usage events a second arrive',
      ours: format(ours, '/s'),
      beside,
      ratio: ours.median / bare.median,
      target: { atLeast: 0.5 },
    },
  ];
};

export const consume: Scenario = async (bench) => {
  const { url } = await bench.startTollgraph();
  const query =
    'mutation Consume($input: EntitlementConsumeInput!) { entitlementConsume(input: $input) { allowed entitlement { balance } } }';
  const random = seededRandom(4);
  const spending = (customers: number) => (): Promise<number> =>
    bench.rate({
      url,
      connections: 32,
      next: () =>
        asAdmin(
          query,
          {
            input: {
              customerKey: `org_${random(customers)}`,
              featureKey: 'tokens',
              amount: 3,
              idempotencyKey: randomUUID(),
            },
          },
          '"allowed":true',
        ),
    });

  const { hot, spread } = await bench.interleave({
    hot: spending(1),
    spread: spending(bench.options.customers),
  });
  return [
    { work: '`entitlementConsume`, one hot customer', ours: format(hot, '/s') },
    { work: '`entitlementConsume`, across all customers', ours: format(spread, '/s') },
  ];
};
