import { setTimeout as sleep } from 'node:timers/promises';
import { openRuntime } from '../../cli/app.js';
import type { Statement } from '../../platform/database/statement.js';
import { ingestUsage } from '../../subgraphs/billing/usage/events/ingest.js';
import { usageBatch, usageCall } from '../data/calls.js';
import { type Bench, type Scenario, untilQuiet } from '../harness/bench.js';
import { format } from '../harness/figures.js';
import type { Call } from '../harness/load.js';
import type { Server } from '../harness/processes.js';
import { seededRandom } from '../harness/random.js';
import { openBare } from '../peers/bare-sql.js';

const RECORDED_BATCHES = 100;

export function usageRate(bench: Bench, server: Server, customers: number): () => Promise<number> {
  const random = seededRandom(5);
  const next = (): Call => usageCall(usageBatch(customers, random));
  return async () => {
    const batches = await bench.rate({ url: server.url, connections: 8, next });
    await untilQuiet(server);
    return 100 * batches;
  };
}

/** Ingests some batches for real, and gives for each one the statements that stored its events and rollups. */
async function recordWrites(
  bench: Bench,
  databaseUrl: string,
  random: (limit: number) => number,
): Promise<Statement[][]> {
  const runtime = await openRuntime(bench.environment(databaseUrl));
  const batches: Statement[][] = [];
  runtime.database.writeSource.logger.logQuery = (text, values = []) => {
    if (/^INSERT INTO [^(]*usage_(events|rollups)\b/.test(text))
      batches.at(-1)?.push({ text, values: values as Statement['values'] });
  };
  while (batches.length < RECORDED_BATCHES) {
    batches.push([]);
    await ingestUsage(runtime, usageBatch(bench.options.customers, random));
    // Lets the server, which shares the database, get its turn.
    await sleep(20);
  }
  await runtime.stop();
  return batches;
}

export const usage: Scenario = async (bench) => {
  const databaseUrl = await bench.seededDatabase();
  const tollgraph = await bench.startTollgraph();
  const random = seededRandom(6);

  // The recorded events are removed and all is written again, which leaves the database as the real ingestion did.
  async function bareRate(): Promise<number> {
    const batches = await recordWrites(bench, databaseUrl, random);
    await untilQuiet(tollgraph);
    const bare = openBare(databaseUrl);
    await bare.commit([
      { text: 'DELETE FROM usage_events WHERE position >= ?', values: batches[0]?.[0]?.values?.slice(0, 1) },
    ]);
    const startedAt = performance.now();
    for (const statements of batches) await bare.commit(statements);
    const seconds = (performance.now() - startedAt) / 1000;
    await bare.close();
    return (100 * batches.length) / seconds;
  }

  const { ours, bare } = await bench.interleave({
    ours: usageRate(bench, tollgraph, bench.options.customers),
    bare: bareRate,
  });
  return [
    {
      work: 'Usage events, in batches of 100',
      ours: format(ours, '/s'),
      beside: `The same inserts and rollups as bare SQL ${format(bare, '/s')}`,
      ratio: ours.median / bare.median,
      target: { atLeast: 0.5 },
    },
  ];
};
