import { REMOTE_NAMES } from '../../gateway/federation/settings.js';
import type { Environment } from '../../platform/config/settings.js';
import { graphqlCall } from '../data/calls.js';
import { type Bench, residentMegabytes, type Scenario } from '../harness/bench.js';
import { type Figure, format, formatNumber, type Row } from '../harness/figures.js';
import { applyLoad, type Load } from '../harness/load.js';
import { freePort, type Server } from '../harness/processes.js';

const CALLERS = 1000;

const BILLING_PAGE = `query BillingPage {
  viewer {
    user { id firstName primaryEmail }
    organization { id name }
    customer {
      subscriptions(first: 10) { nodes { id status currentPeriod { from to } plan { key name } } }
      entitlements { featureKey hasAccess balance }
    }
  }
}`;

async function pageRate(bench: Bench, { url }: Server): Promise<() => Promise<number>> {
  const tokens = await bench.userTokens(Math.min(CALLERS, bench.options.customers));
  let turn = 0;
  const load: Load = {
    url,
    connections: 32,
    next() {
      const index = turn++ % tokens.length;
      return graphqlCall(
        String(tokens[index]),
        BILLING_PAGE,
        {},
        `"User ${index}"`,
        `"Company ${index}"`,
        `"clerk:csub_${index}"`,
        '"name":"Pro"',
        '"balance":"9',
      );
    },
  };
  // Every contender has seen every token before it is measured.
  await applyLoad(load, { amount: tokens.length });
  return () => bench.rate(load);
}

async function splitEnvironment(bench: Bench): Promise<Environment> {
  const addresses: [string, string][] = [];
  for (const name of REMOTE_NAMES)
    addresses.push([`TOLLGRAPH_${name.toUpperCase()}_URL`, `http://127.0.0.1:${await freePort()}`]);
  const shared = {
    TOLLGRAPH_SUBGRAPH_SECRET: 'benchmark-subgraph-secret-0123456789',
    REDIS_URL: bench.options.redisUrl,
  };
  return { ...bench.environment(await bench.seededDatabase()), ...Object.fromEntries(addresses), ...shared };
}

function besideFaster(work: string, ours: Figure, apollo: Figure, hive: Figure): Row {
  const beside = `@apollo/gateway ${format(apollo, '/s')}, Hive Gateway ${format(hive, '/s')}`;
  return {
    work,
    ours: format(ours, '/s'),
    beside,
    ratio: ours.median / Math.max(apollo.median, hive.median),
    target: { atLeast: 1 },
  };
}

export const page: Scenario = async (bench) => {
  const environment = await splitEnvironment(bench);
  const canSplit = bench.options.serverUrl !== undefined;
  for (const name of REMOTE_NAMES) {
    const own = {
      ...environment,
      PORT: new URL(String(environment[`TOLLGRAPH_${name.toUpperCase()}_URL`])).port,
    };
    await (canSplit
      ? bench.start('cli/main.js', ['serve', name], own)
      : bench.start('bench/peers/subgraph.js', [name], own));
  }
  const peer = async (name: string, mode: string): Promise<() => Promise<number>> =>
    pageRate(bench, await bench.start(`bench/peers/${name}.js`, [mode], environment));
  const tollgraph = await bench.startTollgraph();

  const rates = await bench.interleave({
    ours: await pageRate(bench, tollgraph),
    apolloLocal: await peer('apollo-gateway', 'local'),
    hiveLocal: await peer('hive-gateway', 'local'),
    apolloHttp: await peer('apollo-gateway', 'http'),
    hiveHttp: canSplit ? await peer('hive-gateway', 'http') : () => Promise.resolve(0),
    split: canSplit
      ? await pageRate(bench, await bench.start('cli/main.js', ['serve', 'gateway'], environment))
      : () => Promise.resolve(0),
  });
  const memory = await residentMegabytes(tollgraph);

  return [
    {
      work: 'Billing page, beside subgraphs over HTTP',
      ours: format(rates.ours, '/s'),
      beside: `@apollo/gateway ${format(rates.apolloHttp, '/s')}`,
      ratio: rates.ours.median / rates.apolloHttp.median,
      target: { atLeast: 4 },
    },
    besideFaster('Billing page, beside subgraphs in process', rates.ours, rates.apolloLocal, rates.hiveLocal),
    ...(canSplit ? [besideFaster('Billing page, split', rates.split, rates.apolloHttp, rates.hiveHttp)] : []),
    {
      work: 'Resident memory after those pages',
      ours: `${formatNumber(memory)} MB`,
      beside: '300 MB',
      ratio: memory / 300,
      target: { atMost: 1 },
    },
  ];
};
