import { clerkEvent, clerkUser } from '../../cli/dev/clerk-payloads.js';
import type { JsonObject } from '../../platform/json.js';
import { DAY } from '../../platform/time/duration.js';
import { asAdmin, HISTORY, newSeatCount, seatChange, webhookCall } from '../data/calls.js';
import { type Scenario, untilApplied } from '../harness/bench.js';
import { format, type Row } from '../harness/figures.js';
import { applyLoad, send } from '../harness/load.js';
import { seededRandom } from '../harness/random.js';

/** Enough for a few seconds. A fixed number keeps the backlog of applying within bounds. */
const DELIVERIES = 4000;

export const webhooks: Scenario = async (bench) => {
  const tollgraph = await bench.startTollgraph();
  const plain = await bench.start('bench/peers/plain-handler.js', [], {
    DATABASE_URL: await bench.emptyDatabase('plain'),
  });
  const random = seededRandom(7);
  const signIn = (index: number): JsonObject =>
    clerkEvent(
      'user.updated',
      clerkUser(`user_${index}`, Date.now(), {
        first_name: `User ${index}`,
        created_at: Date.now() - HISTORY - DAY,
        last_sign_in_at: Date.now(),
      }),
    );

  async function compare(kind: string, payloadFor: (customer: number) => JsonObject): Promise<Row> {
    const rateOf = (url: string, finish: () => Promise<void>) => async (): Promise<number> => {
      const startedAt = performance.now();
      await applyLoad(
        { url, connections: 64, next: () => webhookCall(payloadFor(random(bench.options.customers))) },
        { amount: DELIVERIES },
      );
      await finish();
      return DELIVERIES / ((performance.now() - startedAt) / 1000);
    };
    const { ours, theirs } = await bench.interleave({
      ours: rateOf(tollgraph.url, () => untilApplied(tollgraph)),
      theirs: rateOf(plain.url, () => Promise.resolve()),
    });
    return {
      work: `Webhooks acknowledged and applied: ${kind}`,
      ours: format(ours, '/s'),
      beside: `A plain handler ${format(theirs, '/s')}`,
      ratio: ours.median / theirs.median,
      target: { atLeast: 1 },
    };
  }

  const rows = [
    await compare('users', signIn),
    await compare('subscriptions', (customer) => seatChange(customer, newSeatCount())),
  ];
  await send(
    tollgraph.url,
    asAdmin('{ webhookDeliveries(status: FAILED) { totalCount } }', {}, '"totalCount":0'),
  );
  return rows;
};
