import { describe, expect, test } from 'vitest';
import { airwallexEvent } from '../airwallex/payloads.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { startServer } from '../support/server.js';
import { followUpsDone } from '../support/sync.js';
import { fakeAirwallex } from '../sync/fakes.js';
import { casesIn, hasCases, readCase } from './cases.js';

const SETTINGS = { ...WEBHOOK_SECRETS, TOLLGRAPH_TEST_CLOCK: '2026-11-17T10:00:00Z' };
const owner = { key: '2fe0de8b-48c2-4337-a539-a47f9d6b1869' };
const firstMonth = { from: '2026-11-17T09:33:54.000Z', to: '2026-12-17T09:33:54.000Z' };
const fee = { amount: '49.00', currency: 'MYR' };

/** In the order in which they were recorded. */
const SUBSCRIPTIONS = {
  'subscription.1-active': {
    status: 'ACTIVE',
    grantsAccess: true,
    customer: owner,
    currentPeriod: firstMonth,
    endsAt: null,
  },
  'subscription.2-unpaid-cancel-scheduled': {
    status: 'PAST_DUE',
    grantsAccess: true,
    customer: owner,
    currentPeriod: firstMonth,
    endsAt: firstMonth.to,
  },
  'subscription.3-cancelled': {
    status: 'ENDED',
    grantsAccess: false,
    customer: owner,
    currentPeriod: null,
    endsAt: '2026-11-17T09:35:39.000Z',
  },
  'subscription.in-trial': {
    status: 'TRIALING',
    grantsAccess: true,
    customer: { key: 'airwallex:bcus_n88sr14g9pakx9tir8w' },
    currentPeriod: { from: '2026-11-17T09:35:01.000Z', to: '2026-12-01T09:35:01.000Z' },
    trialEndsAt: '2026-12-01T09:35:01.000Z',
  },
};

const pathOf = (name) => `captured/airwallex/rest.${name}.json`;
const recorded = (name) => readCase(pathOf(name));

async function subscriptionIn(server, { id }, fields) {
  return (await server.query(`{ it: billingSubscription(id: "airwallex:${id}") { ${fields} } }`)).it;
}

// They are answers of the API, which Airwallex documents as the `data` of its events.
describe.skipIf(!hasCases)("Airwallex's recorded answers", () => {
  test('are all covered', () => {
    const names = [...Object.keys(SUBSCRIPTIONS), 'invoices.list', 'subscription-items.list'];
    expect(casesIn('captured/airwallex').sort()).toEqual(names.map(pathOf).sort());
  });

  test('each subscription has its status, period and owner', async () => {
    const server = await startServer(SETTINGS);
    let at = Date.parse('2026-11-17T09:34:00Z');

    for (const [name, expected] of Object.entries(SUBSCRIPTIONS)) {
      await deliverFrom(
        server,
        'airwallex',
        airwallexEvent('subscription.modified', recorded(name), (at += 60_000)),
      );

      const fields = 'status grantsAccess customer { key } currentPeriod { from to } trialEndsAt endsAt';
      expect(await subscriptionIn(server, recorded(name), fields), name).toMatchObject(expected);
    }
  });

  test('the items give the plan and its price, and the invoice follows its subscription', async () => {
    const subscription = recorded('subscription.1-active');
    const [invoice] = recorded('invoices.list').items;
    const api = await fakeAirwallex({
      [`subscriptions/${subscription.id}/items`]: recorded('subscription-items.list').items,
    });
    const server = await startServer({ ...SETTINGS, ...api.settings });

    await deliverFrom(
      server,
      'airwallex',
      airwallexEvent('invoice.finalized', invoice),
      airwallexEvent('subscription.active', subscription),
    );
    await followUpsDone(server);

    expect(
      await subscriptionIn(
        server,
        subscription,
        'plan { name } items { quantity price { amount currency } }',
      ),
    ).toEqual({
      plan: { name: 'Example Team' },
      items: [{ quantity: '1', price: fee }],
    });
    expect(
      await server.query(
        '{ invoices { nodes { status total { amount currency } dueAt customer { key } } } }',
      ),
    ).toEqual({
      invoices: { nodes: [{ status: 'ISSUED', total: fee, dueAt: firstMonth.from, customer: owner }] },
    });
  });
});
