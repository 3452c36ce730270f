import { pageRate, splitEnvironment, startSubgraphs } from '../data/page.js';
import { residentMegabytes, type Scenario } from '../harness/bench.js';
import { type Figure, format, formatNumber, type Row } from '../harness/figures.js';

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
  await startSubgraphs(bench, environment);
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
