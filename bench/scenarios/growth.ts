import { addDuration } from '../../platform/time/duration.js';
import { formatInstant } from '../../platform/time/instant.js';
import { asAdmin, CATALOG, usageCall, usageEvent } from '../data/calls.js';
import { type Bench, residentMegabytes, type Scenario } from '../harness/bench.js';
import { format, formatNumber, type Row } from '../harness/figures.js';
import { applyLoad, send } from '../harness/load.js';
import type { Server } from '../harness/processes.js';
import { seededRandom } from '../harness/random.js';
import { checkRate } from './checks.js';
import { usageRate } from './usage.js';

function listRate(bench: Bench, { url }: Server, customers: number): () => Promise<number> {
  const query =
    'query ($after: String) { customers(first: 25, after: $after) { nodes { key name } pageInfo { endCursor } } }';
  const random = seededRandom(8);
  // A cursor in this list is its key, so pages can start anywhere.
  const anywhere = (): string =>
    Buffer.from(JSON.stringify([`org_${random(customers - 100)}`])).toString('base64url');
  return () =>
    bench.rate({ url, connections: 32, next: () => asAdmin(query, { after: anywhere() }, '"Company ') });
}

export const tenfold: Scenario = async (bench) => {
  const { customers } = bench.options;
  const large = await bench.startTollgraph(await bench.seededDatabase(10 * customers));
  const usual = await bench.startTollgraph();
  const rows: Row[] = [];
  for (const [work, rateOf] of Object.entries({
    Checks: checkRate,
    'Pages of a list': listRate,
    'Usage events': usageRate,
  })) {
    const rates = await bench.interleave({
      large: rateOf(bench, large, 10 * customers),
      usual: rateOf(bench, usual, customers),
    });
    const ratio = rates.usual.median / rates.large.median;
    rows.push({
      work: `${work} at ten times the size`,
      ours: format(rates.large, '/s'),
      beside: `The usual size ${format(rates.usual, '/s')}`,
      ratio,
      target: { atMost: 1.3 },
    });
  }
  return rows;
};

const START = Date.parse('2026-01-01T00:00:00Z');

/** A server with native subscriptions that all renew together, and a function that bills their next month. */
async function monthlyRun(
  bench: Bench,
  count: number,
): Promise<{ bill: () => Promise<number>; peak: () => number }> {
  const server = await bench.startTollgraph(await bench.emptyDatabase(`billing_${count}`), {
    TOLLGRAPH_TEST_CLOCK: formatInstant(START),
  });
  const { url } = server;
  const ok = '"userErrors":[]';
  await send(
    url,
    asAdmin(
      'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
      { document: CATALOG },
      ok,
    ),
  );
  const subscribe =
    'mutation ($key: String!) { subscriptionCreate(input: { customerKey: $key, planKey: "pro" }) { userErrors { message } } }';
  let created = 0;
  await applyLoad(
    { url, connections: 20, next: () => asAdmin(subscribe, { key: `org_${created++}` }, ok) },
    { amount: count },
  );
  let months = 0;
  let peak = 0;

  async function bill(): Promise<number> {
    await send(
      url,
      usageCall(
        Array.from({ length: count }, (_, customer) => usageEvent(`${months}-${customer}`, customer, 500)),
      ),
    );
    // Two hours past the boundary, when the invoices have been collected and issued.
    const to = formatInstant(addDuration(addDuration(START, 'P1M', ++months), 'PT2H'));
    const sampler = setInterval(
      () => void residentMegabytes(server).then((megabytes) => (peak = Math.max(peak, megabytes))),
      500,
    );
    const startedAt = performance.now();
    await send(
      url,
      asAdmin('mutation ($to: DateTime!) { clockAdvance(to: $to) { userErrors { message } } }', { to }, ok),
    );
    const seconds = (performance.now() - startedAt) / 1000;
    clearInterval(sampler);
    peak = Math.max(peak, await residentMegabytes(server));
    await send(
      url,
      asAdmin(
        '{ invoices { totalCount } last: invoices(first: 1) { nodes { total { amount } } } }',
        {},
        `"totalCount":${count * (months + 1)}}`,
        '"31.00"',
      ),
    );
    return seconds;
  }
  return { bill, peak: () => peak };
}

export const billingRun: Scenario = async (bench) => {
  const { customers } = bench.options;
  const [small, large] = [await monthlyRun(bench, customers / 10), await monthlyRun(bench, customers)];
  const seconds = await bench.interleave({ small: small.bill, large: large.bill });
  return [
    {
      work: `A billing run over ${formatNumber(customers)} subscriptions`,
      ours: `${format(seconds.large, ' s')}, ${formatNumber(large.peak())} MB`,
      beside: `A tenth as many ${format(seconds.small, ' s')}, ${formatNumber(small.peak())} MB`,
      ratio: seconds.large.median / seconds.small.median,
      target: { atMost: 12 },
    },
  ];
};
