import { setTimeout as sleep } from 'node:timers/promises';
import { type Client, createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { chunksOf } from '../../platform/collections.js';
import { claimsOf, graphqlCall, newSeatCount, seatChange, webhookCall } from '../data/calls.js';
import { residentMegabytes, type Scenario } from '../harness/bench.js';
import { figureOf, format, formatNumber, percentile } from '../harness/figures.js';
import { send } from '../harness/load.js';

const SOCKETS = 5000;
const DELIVERIES_PER_SECOND = 200;
const MEMBERS = 1000;

const SELECTION = '{ status items { quantity } plan { name } customer { organization { name } } }';
const PUSH = `subscription { billingEvents(types: ["subscription.updated"]) { subscription ${SELECTION} } }`;
const QUERY = `query ($id: ID!) { billingSubscription(id: $id) ${SELECTION} }`;

/** Opens a socket for each token. `onPush` gets the number of seats that each event shows. */
async function subscribeAll(
  url: string,
  tokens: string[],
  onPush: (seats: number) => void,
): Promise<() => Promise<unknown>> {
  const clients: Client[] = [];
  const fail = (error: unknown): never => {
    throw new Error(`A subscription failed: ${JSON.stringify(error)}`);
  };
  for (const chunk of chunksOf(tokens, 100)) {
    const opening = chunk.map(async (token) => {
      const client = createClient({
        url: `${url.replace('http', 'ws')}/graphql`,
        webSocketImpl: WebSocket,
        retryAttempts: 0,
        connectionParams: { authorization: `Bearer ${token}` },
      });
      clients.push(client);
      const next = (result: object): void =>
        onPush(
          Number(/"quantity":"(\d+)".*"Pro".*"Company /.exec(JSON.stringify(result))?.[1] ?? fail(result)),
        );
      client.subscribe({ query: PUSH }, { next, error: fail, complete: () => undefined });
      // Messages are taken in order, so this answer means that the subscription has started.
      for await (const result of client.iterate({ query: '{ __typename }' })) if (result.errors) fail(result);
    });
    await Promise.all(opening);
  }
  return () => Promise.all(clients.map(async (client) => client.dispose()));
}

async function timed(call: Promise<unknown>, into: number[]): Promise<void> {
  const startedAt = performance.now();
  await call;
  into.push(performance.now() - startedAt);
}

async function untilCount(values: readonly unknown[], count: number): Promise<void> {
  for (let waited = 0; values.length < count; waited++) {
    if (waited > 6000) throw new Error(`Only ${values.length} of ${count} pushes came.`);
    await sleep(10);
  }
}

export const pushes: Scenario = async (bench) => {
  const server = await bench.startTollgraph();
  const tokens = await bench.userTokens(Math.min(SOCKETS, bench.options.customers));
  const sentAt = new Map<number, number>();
  let latencies: number[] = [];

  await (
    await subscribeAll(server.url, tokens.slice(0, 500), () => undefined)
  )();
  const before = await residentMegabytes(server);
  const close = await subscribeAll(server.url, tokens, (shown) =>
    latencies.push(performance.now() - Number(sentAt.get(shown))),
  );
  const kilobytes = (1000 * ((await residentMegabytes(server)) - before)) / tokens.length;

  const rounds: { push: number; parts: number }[] = [];
  for (let round = 0; round <= bench.options.repeats; round++) {
    const [acknowledgements, queries, calls] = [[] as number[], [] as number[], [] as Promise<void>[]];
    const count = DELIVERIES_PER_SECOND * bench.options.seconds;
    const startedAt = performance.now();
    latencies = [];
    for (let index = 0; index < count; index++) {
      await sleep(Math.max(0, startedAt + (1000 * index) / DELIVERIES_PER_SECOND - performance.now()));
      const seats = newSeatCount();
      const customer = seats % tokens.length;
      const call = webhookCall(seatChange(customer, seats));
      sentAt.set(seats, performance.now());
      calls.push(timed(send(server.url, call), acknowledgements));
      if (index % 2 === 0)
        calls.push(
          timed(
            send(
              server.url,
              graphqlCall(
                String(tokens[customer]),
                QUERY,
                { id: `clerk:csub_${customer}` },
                `"Company ${customer}"`,
              ),
            ),
            queries,
          ),
        );
    }
    await Promise.all([...calls, untilCount(latencies, count)]);
    if (round > 0)
      rounds.push({
        push: percentile(latencies, 0.99),
        parts: percentile(acknowledgements, 0.99) + percentile(queries, 0.99),
      });
  }
  await close();

  const [push, parts] = [
    figureOf(rounds.map((round) => round.push)),
    figureOf(rounds.map((round) => round.parts)),
  ];
  return [
    {
      work: 'Webhook sent to event received, p99',
      ours: format(push, ' ms'),
      beside: `Acknowledgement plus query ${format(parts, ' ms')}`,
      ratio: push.median / parts.median,
      target: { atMost: 2 },
    },
    {
      work: 'Memory for each idle socket',
      ours: `${formatNumber(kilobytes)} KB`,
      beside: '40 KB',
      ratio: kilobytes / 40,
      target: { atMost: 1 },
    },
  ];
};

export const fanOut: Scenario = async (bench) => {
  const { url } = await bench.startTollgraph();
  const tokens = await Promise.all(
    Array.from({ length: MEMBERS }, (_, index) =>
      bench.issuer.sign({ ...claimsOf(0), sub: `member_${index}` }, 3600),
    ),
  );
  let arrivals: number[] = [];
  const close = await subscribeAll(url, tokens, () => arrivals.push(performance.now()));

  const { last } = await bench.interleave({
    async last() {
      arrivals = [];
      const startedAt = performance.now();
      await send(url, webhookCall(seatChange(0, newSeatCount())));
      await untilCount(arrivals, MEMBERS);
      return Math.max(...arrivals) - startedAt;
    },
  });
  await close();
  return [{ work: 'One event to 1,000 members, until the last has it', ours: format(last, ' ms') }];
};
