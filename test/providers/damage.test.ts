import { expect, test } from 'vitest';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { purchase as airwallexPurchase } from '../airwallex/payloads.js';
import { purchase as stripePurchase, T0 } from '../stripe/payloads.js';
import { company, EARLIER, offSpec } from '../support/clerk.js';
import { damaged } from '../support/damage.js';
import { wholeGraph } from '../support/graph.js';
import { postWebhook, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';

const COUNT = Number(process.env.DAMAGE_RUNS ?? 250);

/** Each payload is made a new message, later than all before it, so that it reaches the projections. */
const HISTORIES = {
  clerk: [company('acme').history, (index) => ({ timestamp: EARLIER + index })],
  stripe: [stripePurchase(), (index) => ({ id: `evt_${index}`, created: T0 + index })],
  airwallex: [
    airwallexPurchase(),
    (index) => ({ id: `event-${index}`, created_at: new Date((T0 + index) * 1000).toISOString() }),
  ],
};

test.each(Object.keys(HISTORIES))(
  "dropping and retyping the fields of %s's payloads causes no crash and no stuck inbox",
  async (provider) => {
    const server = await startServer(WEBHOOK_SECRETS);
    const [history, envelopeOf] = HISTORIES[provider];
    const payloads = damaged(history, COUNT).map((payload, index) => {
      const isIntact = ([name, value]) => typeof payload[name] === typeof value;
      return { ...payload, ...Object.fromEntries(Object.entries(envelopeOf(index)).filter(isIntact)) };
    });

    for (let start = 0; start < COUNT; start += 25) {
      const responses = await Promise.all(
        payloads.slice(start, start + 25).map((payload) => postWebhook(server, provider, offSpec(payload))),
      );
      expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]));
    }
    await server.settle();

    const failures = await server.runtime.database.read.find(deliveries, { outcome: 'FAILED' });
    expect(failures.length).toBeGreaterThan(COUNT / 10);
    expect(failures.length).toBeLessThan(COUNT * 0.8);
    for (const { error } of failures)
      expect(error).toMatch(/^(data|type|name|id|created|created_at|timestamp)\b[\w.[\]]*: /);
    expect(await server.deliveries({ status: 'PENDING' })).toEqual([]);
    expect((await wholeGraph(server)).billingSubscriptions.totalCount).toBeGreaterThan(0);
    expect(server.logs.filter(({ level }) => level === 'error')).toEqual([]);
  },
  120_000,
);
