import { REMOTE_NAMES } from '../../gateway/federation/settings.js';
import type { Environment } from '../../platform/config/settings.js';
import type { Bench } from '../harness/bench.js';
import { applyLoad, type Load } from '../harness/load.js';
import { freePort, type Server } from '../harness/processes.js';
import { graphqlCall } from './calls.js';

export const CALLERS = 1000;

/** `more` is selected on the organization. */
const billingPage = (more: string): string => `query BillingPage {
  viewer {
    user { id firstName primaryEmail }
    organization { id name ${more} }
    customer {
      subscriptions(first: 10) { nodes { id status currentPeriod { from to } plan { key name } } }
      entitlements { featureKey hasAccess balance }
    }
  }
}`;

/** What a team's subgraph adds to the page, and what a caller's answer must then hold. */
export interface Joined {
  selection: string;
  expected(caller: number): string[];
}

export async function pageRate(
  bench: Bench,
  { url }: Server,
  joined?: Joined,
): Promise<() => Promise<number>> {
  const query = billingPage(joined?.selection ?? '');
  const tokens = await bench.userTokens(Math.min(CALLERS, bench.options.customers));
  let turn = 0;
  const load: Load = {
    url,
    connections: 32,
    next() {
      const index = turn++ % tokens.length;
      return graphqlCall(
        String(tokens[index]),
        query,
        {},
        `"User ${index}"`,
        `"Company ${index}"`,
        `"clerk:csub_${index}"`,
        '"name":"Pro"',
        '"balance":"9',
        ...(joined?.expected(index) ?? []),
      );
    },
  };
  // Every contender has seen every token before it is measured.
  await applyLoad(load, { amount: tokens.length });
  return () => bench.rate(load);
}

export async function splitEnvironment(bench: Bench): Promise<Environment> {
  const addresses: [string, string][] = [];
  for (const name of REMOTE_NAMES)
    addresses.push([`TOLLGRAPH_${name.toUpperCase()}_URL`, `http://127.0.0.1:${await freePort()}`]);
  const shared = {
    TOLLGRAPH_SUBGRAPH_SECRET: 'benchmark-subgraph-secret-0123456789',
    REDIS_URL: bench.options.redisUrl,
  };
  return { ...bench.environment(await bench.seededDatabase()), ...Object.fromEntries(addresses), ...shared };
}

export async function startSubgraphs(bench: Bench, environment: Environment): Promise<void> {
  for (const name of REMOTE_NAMES) {
    const own = {
      ...environment,
      PORT: new URL(String(environment[`TOLLGRAPH_${name.toUpperCase()}_URL`])).port,
    };
    await (bench.options.serverUrl
      ? bench.start('cli/main.js', ['serve', name], own)
      : bench.start('bench/peers/subgraph.js', [name], own));
  }
}
