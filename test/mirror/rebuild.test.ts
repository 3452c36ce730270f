import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { rebuild } from '../../gateway/operations/rebuild/run.js';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { rebuildLeads } from '../../platform/work/mirror/tables.js';
import { purchase as airwallexPurchase } from '../airwallex/payloads.js';
import { applyCatalog } from '../catalog/support.js';
import { entitlementOf, FEATURES, plan, tokensCard } from '../entitlements/support.js';
import { tangledHistory } from '../polar/history.js';
import {
  customer,
  day,
  polarEvent,
  purchase,
  sentBy,
  subscription,
  uncheckedEvent,
} from '../polar/payloads.js';
import { purchase as stripePurchase } from '../stripe/payloads.js';
import { clerkEvent, company } from '../support/clerk.js';
import { runCli } from '../support/cli.js';
import { changeByHand } from '../support/databases.js';
import { everythingStored, wholeGraph } from '../support/graph.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startServer, startSharedServer } from '../support/server.js';
import { linkAccount, REBUILD, rebuildNow } from './support.js';

const byHand = async (server, ...statements) =>
  expect(await changeByHand(server, ...statements)).not.toContain(0);

describe('with histories from all five providers, native data, a manual link and an erased user', () => {
  let server, tokens, before;

  beforeAll(async () => {
    server = await startSharedServer(WEBHOOK_SECRETS);
    const fee = { key: 'fee', name: 'Fee', billingCadence: 'P1M', price: { type: 'flat', amount: '30' } };
    await applyCatalog(server, {
      ...FEATURES,
      plans: [
        plan('pro', [tokensCard(1000), fee], { soldAs: [{ provider: 'polar', externalId: 'prod_pro' }] }),
      ],
    });
    await server.mutate(
      'mutation { subscriptionCreate(input: { customerKey: "native", planKey: "pro" }) { userErrors { message } } }',
    );
    await server.deliver(
      ...company('acme').history,
      clerkEvent('user.deleted', { id: 'user_1', deleted: true }, NOW),
    );
    await deliverFrom(server, 'polar', ...tangledHistory, ...purchase(customer('cus_manual')));
    await deliverFrom(server, 'spaire', ...sentBy('spaire', tangledHistory));
    await deliverFrom(server, 'stripe', ...stripePurchase());
    await deliverFrom(server, 'airwallex', ...airwallexPurchase());
    await linkAccount(server, 'polar:cus_manual', 'org_manual');
    tokens = entitlementOf(server, 'tokens', 'org_manual');
    await tokens.grant(50);
    await tokens.use(200, NOW);
    await server.settle();
    before = await wholeGraph(server);
  }, 120_000);

  afterAll(() => server.stop());

  test('the graph is identical after a rebuild, and nothing is streamed', async () => {
    const head = await server.runtime.events.head();

    const progress = await rebuildNow(server);

    expect(progress).toMatchObject({
      deliveriesRead: await server.runtime.database.read.count(deliveries, {}),
      deliveriesRequeued: 0,
      failures: [],
    });
    expect(new Set(before.billingSubscriptions.nodes.map(({ provider }) => provider)).size).toBe(6);
    expect(await wholeGraph(server)).toEqual(before);
    expect(await tokens.balance()).toBe('850');
    expect(
      await server.runtime.events.read({ position: { gt: head }, audience: { not: 'internal' } }, 10),
    ).toEqual([]);
    expect(await everythingStored(server)).not.toContain('Name of cus_1');
    expect(await server.runtime.database.read.count(rebuildLeads, {})).toBe(0);
  });

  test.each([
    [
      'deleted',
      [
        ...'mirrored_objects users memberships accounts mirrored_items refunds checkouts seats benefit_grants aggregation_failures offer_prices offer_benefits'
          .split(' ')
          .map((table) => `DELETE FROM ${table}`),
        ...'subscriptions invoices payments credit_notes plans'
          .split(' ')
          .map((table) => `DELETE FROM ${table} WHERE provider <> 'NATIVE'`),
        'DELETE FROM customers WHERE profile IS NULL',
      ],
    ],
    [
      'corrupted',
      [
        "UPDATE mirrored_objects SET copies = REPLACE(copies, 'ACTIVE', 'PAUSED') WHERE kind = 'subscription'",
        "UPDATE mirrored_objects SET copies = 'not JSON' WHERE kind IN ('account', 'invoice')",
        "UPDATE subscriptions SET terms = 'not JSON' WHERE provider = 'STRIPE'",
        "UPDATE subscriptions SET customerKey = 'thief', status = 'ENDED' WHERE provider = 'POLAR'",
        "UPDATE invoices SET status = 'VOIDED', details = '{}' WHERE provider <> 'NATIVE'",
        "UPDATE accounts SET data = '{' WHERE provider = 'SPAIRE'",
        "UPDATE users SET data = '{}'",
        "UPDATE customers SET name = 'Wrong' WHERE profile IS NULL",
      ],
    ],
  ])('rows that were %s by hand are repaired', async (_, statements) => {
    const head = await server.runtime.events.head();
    await byHand(server, ...statements);

    expect((await rebuildNow(server)).failures).toEqual([]);

    expect(await wholeGraph(server)).toEqual(before);
    expect(
      await server.runtime.events.read({ position: { gt: head }, audience: { not: 'internal' } }, 10),
    ).toEqual([]);
  });

  test('access holds at every step, and what arrives between steps is announced and not undone', async () => {
    const buyer = customer('cus_manual');
    const head = await server.runtime.events.head();
    let [cursor, steps] = [null, 0];

    do {
      ({ cursor } = await rebuild(server.runtime, cursor, 0));
      if (++steps === 1) {
        await deliverFrom(
          server,
          'polar',
          polarEvent(
            'subscription.canceled',
            subscription('sub_cus_manual', buyer, { cancel_at_period_end: true, modified_at: day(9) }),
          ),
        );
        await server.deliver(clerkEvent('user.deleted', { id: 'user_admin_acme', deleted: true }, NOW));
      }
      expect(await tokens.read('hasAccess balance')).toEqual({ hasAccess: true, balance: '850' });
    } while (cursor);

    expect(steps).toBeGreaterThan(10);
    expect(
      (await server.query('{ billingSubscription(id: "polar:sub_cus_manual") { endsAt } }'))
        .billingSubscription.endsAt,
    ).not.toBeNull();
    expect(
      await server.runtime.events.read(
        { position: { gt: head }, type: 'subscription.updated', audience: 'members' },
        10,
      ),
    ).toHaveLength(1);
    expect(await everythingStored(server)).not.toContain('user_admin_acme@');
  });

  test('a cursor from elsewhere is refused', async () => {
    expect((await server.query(REBUILD, { after: 'e30' })).mirrorRebuild).toEqual({
      cursor: null,
      progress: null,
      userErrors: [{ code: 'INVALID' }],
    });
  });
});

test('a delivery that can be read now is applied, and one that no longer can keeps what it gave', async () => {
  const server = await startServer(WEBHOOK_SECRETS);
  const created = (id, fields) =>
    uncheckedEvent('subscription.created', subscription(id, customer('cus_1'), fields));
  await deliverFrom(
    server,
    'polar',
    created('sub_kept'),
    created('sub_new', { seats: 'unreadable' }),
    created('sub_other'),
  );
  await byHand(
    server,
    "UPDATE deliveries SET payload = '{}' WHERE id = 1",
    `UPDATE deliveries SET payload = REPLACE(payload, '"unreadable"', '2') WHERE id = 2`,
  );

  expect(await rebuildNow(server)).toMatchObject({ deliveriesRequeued: 1, failures: ['delivery 1'] });

  expect(
    (await server.query('{ billingSubscriptions { nodes { status } } }')).billingSubscriptions.nodes,
  ).toEqual(Array(3).fill({ status: 'ACTIVE' }));
});

test('the command works with no server running, and translates by the present settings', async () => {
  const server = await startServer(WEBHOOK_SECRETS);
  await deliverFrom(server, 'polar', ...purchase(customer('cus_1', { metadata: { team: 'team_1' } })));
  const settings = { TOLLGRAPH_CUSTOMER_KEY_METADATA: 'team' };
  let result;

  await server.restart(settings, async () => {
    result = await runCli(['rebuild', '--json'], { env: { ...server.environment, ...settings } });
  });

  expect(result).toMatchObject({ code: 0 });
  expect(JSON.parse(result.stdout)).toMatchObject({ deliveriesRead: 9, failureCount: 0 });
  expect(await server.query('{ customers { nodes { key invoices { totalCount } } } }')).toEqual({
    customers: { nodes: [{ key: 'team_1', invoices: { totalCount: 1 } }] },
  });
}, 120_000);
