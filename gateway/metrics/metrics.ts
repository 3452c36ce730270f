import { setTimeout as delay } from 'node:timers/promises';
import { Gauge, Histogram, Registry } from 'prom-client';
import type { Where } from '../../platform/database/where.js';
import { slowestPosition } from '../../platform/runtime/checkpoint.js';
import { deliveries, type Delivery, isAfter } from '../../platform/runtime/inbox/tables.js';
import type { Runtime } from '../../platform/runtime/runtime.js';
import { SECOND } from '../../platform/time/duration.js';
import { timers } from '../../platform/work/tables.js';
import { providers } from '../../providers/registry.js';
import { UnmatchedCountDocument } from './billing.generated.js';

export interface Metrics {
  registry: Registry;
  sockets: Gauge;
  operationSeconds: Histogram<'type' | 'field'>;
}

type Samples = Iterable<readonly [label: string | undefined, value: number]>;

/** The process's Prometheus metrics. Those about the inbox, the log and timers describe the whole deployment. */
export function metrics(runtime: Runtime): Metrics {
  const { database, inbox, events, clock } = runtime;
  const registry = new Registry();
  const registers = [registry];

  function sampled(
    name: string,
    help: string,
    label: string | null,
    read: () => Promise<Samples> | Samples,
  ): void {
    new Gauge({
      name: `tollgraph_${name}`,
      help,
      labelNames: label ? [label] : [],
      registers,
      async collect() {
        // With the database away, the other metrics are wanted more than ever.
        const samples = await (async () => read())().catch(() => []);
        this.reset();
        for (const [labelValue = '', value] of samples) this.set(label ? { [label]: labelValue } : {}, value);
      },
    });
  }

  async function byProvider(where: Where<Delivery>, figure: 'count' | 'age'): Promise<Samples> {
    const least = figure === 'age' ? 'receivedAt' : undefined;
    const summaries = await database.read.summarize(deliveries, where, { by: 'provider', least });
    return providers.map(({ name }) => {
      const found = summaries.find(({ value }) => value === name);
      return [name.toLowerCase(), found?.least ? (Date.now() - found.least) / SECOND : (found?.total ?? 0)];
    });
  }

  const pending = async (): Promise<Where<Delivery>> => isAfter(await inbox.appliedThrough());

  sampled(
    'inbox_pending_deliveries',
    'Deliveries that some subgraph has yet to take.',
    'provider',
    async () => byProvider(await pending(), 'count'),
  );
  sampled(
    'inbox_lag_seconds',
    'The age of the oldest pending delivery. Replays are left out.',
    'provider',
    async () => byProvider({ ...(await pending()), position: { sameAs: 'id' } }, 'age'),
  );
  sampled('inbox_failed_deliveries', 'Deliveries with the status FAILED.', 'provider', () =>
    byProvider({ outcome: 'FAILED' }, 'count'),
  );
  sampled('event_log_backlog', 'Events that the slowest follower has yet to see.', null, async () => [
    [undefined, Math.max(0, (await events.head()) - (await slowestPosition(database.read, 'events')))],
  ]);
  sampled(
    'billing_worker_lag_seconds',
    'How long the oldest due piece of billing work has been waiting.',
    null,
    async () => {
      const oldest = await database.read.findOne(
        timers,
        { onRealTime: false, dueAt: { lte: clock.now() } },
        { dueAt: 'ASC' },
      );
      return [[undefined, oldest ? (clock.now() - oldest.dueAt) / SECOND : 0]];
    },
  );
  sampled('failing_timers', 'Pieces of due work that failed and will be tried again.', 'kind', async () => {
    const due = [
      { onRealTime: false, dueAt: { lte: clock.now() } },
      { onRealTime: true, dueAt: { lte: Date.now() } },
    ];
    const summaries = await database.read.summarize(
      timers,
      { $or: due, failures: { gt: 0 } },
      { by: 'kind' },
    );
    return summaries.map(({ value, total }) => [value, total]);
  });
  sampled('unmatched_subscriptions', 'Paid subscriptions that match no catalog plan.', 'provider', () => {
    const counts = providers.map(async ({ name: provider }) => {
      const answer = await runtime.peers.request('billing', UnmatchedCountDocument, { provider });
      return [provider.toLowerCase(), answer.unmatchedSubscriptions.totalCount] as const;
    });
    // A billing subgraph that hangs must not hold up the other metrics.
    return Promise.race([Promise.all(counts), delay(SECOND, [], { ref: false })]);
  });
  sampled(
    'database_pool_size',
    'Connections that this process may open for reads, and again for writes.',
    null,
    () => [[undefined, database.poolSize]],
  );
  sampled('database_pool_demand', 'Reads and writes that hold a connection or wait for one.', 'pool', () =>
    Object.entries(database.demand),
  );
  sampled('process_memory_bytes', "This process's memory.", 'area', () => {
    const { rss, heapUsed } = process.memoryUsage();
    return Object.entries({ resident: rss, heap: heapUsed });
  });

  return {
    registry,
    sockets: new Gauge({ name: 'tollgraph_open_sockets', help: 'Open WebSockets.', registers }),
    operationSeconds: new Histogram({
      name: 'tollgraph_operation_duration_seconds',
      help: 'The time to run a GraphQL operation, or to resolve one push, by its first root field.',
      labelNames: ['type', 'field'],
      buckets: [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
      registers,
    }),
  };
}
