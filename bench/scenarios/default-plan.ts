import { chunksOf } from '../../platform/collections.js';
import { asAdmin, CATALOG, usageCall, usageEvent } from '../data/calls.js';
import { type Bench, type Scenario, untilQuiet } from '../harness/bench.js';
import { format, formatNumber } from '../harness/figures.js';
import { send } from '../harness/load.js';

const APPLY = 'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }';
const CHECK = '{ entitlement(customerKey: "org_0", featureKey: "tokens") { sources { kind } } }';

function catalogWithFree(isDefault: boolean): object {
  const entitlementTemplate = { type: 'metered', issueAfterReset: 100 };
  const rateCards = [{ key: 'tokens', name: 'Tokens', featureKey: 'tokens', entitlementTemplate }];
  const phases = [{ key: 'default', name: 'Default', rateCards }];
  const free = { key: 'free', name: 'Free', currency: 'USD', billingCadence: 'P1M', phases };
  return { ...CATALOG, plans: [{ ...free, default: isDefault }] };
}

/** A server whose customers each have usage and a stored balance, and a function that makes a plan their default. */
async function changeFor(bench: Bench, count: number): Promise<() => Promise<number>> {
  const server = await bench.startTollgraph(await bench.emptyDatabase(`default_${count}`));
  const apply = (isDefault: boolean): Promise<string> =>
    send(server.url, asAdmin(APPLY, { document: catalogWithFree(isDefault) }, '"userErrors":[]'));
  await apply(true);
  const events = Array.from({ length: count }, (_, customer) => usageEvent(`${customer}`, customer, 1));
  for (const chunk of chunksOf(events, 2000)) await send(server.url, usageCall(chunk));

  return async () => {
    await apply(false);
    await untilQuiet(server);
    const startedAt = performance.now();
    await apply(true);
    await send(server.url, asAdmin(CHECK, {}, 'DEFAULT_PLAN'));
    return performance.now() - startedAt;
  };
}

export const defaultPlan: Scenario = async (bench) => {
  const count = 10 * bench.options.customers;
  const times = await bench.interleave({
    many: await changeFor(bench, count),
    ten: await changeFor(bench, 10),
  });
  return [
    {
      work: `Making a plan the default for ${formatNumber(count)} customers`,
      ours: format(times.many, ' ms'),
      beside: `For ten ${format(times.ten, ' ms')}`,
      ratio: times.many.median / times.ten.median,
      target: { atMost: 1.3 },
    },
  ];
};
