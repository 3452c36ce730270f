import { expect, test } from 'vitest';
import { examine } from '../../cli/doctor/examine.js';
import { applyCatalog } from '../catalog/support.js';
import { customer, day, meteredPrice, polarEvent, subscription } from '../polar/payloads.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { ADMIN_KEY, startServer } from '../support/server.js';
import { card, FEATURES, plan } from './support.js';

test('a paid subscription that matches no plan is reported until it does, or ends', async () => {
  const server = await startServer(WEBHOOK_SECRETS);
  const buyer = customer('cus_1', { external_id: 'user_1' });
  const created = (id, fields) => polarEvent('subscription.created', subscription(id, buyer, fields));
  const byUse = { amount: 0, product_id: 'prod_use', prices: [meteredPrice('price_use', 'meter_1')] };
  await deliverFrom(
    server,
    'polar',
    created('sub_paid'),
    created('sub_free', { amount: 0 }),
    created('sub_over', { status: 'canceled' }),
    created('sub_use', { ...byUse, cancel_at_period_end: true }),
  );
  const listed = async () =>
    (
      await server.query(
        '{ unmatchedSubscriptions { nodes { id externalIds subscription { customer { key } } } } }',
      )
    ).unmatchedSubscriptions.nodes;

  const owned = { subscription: { customer: { key: 'user_1' } } };
  expect(await listed()).toEqual([
    { id: 'polar:sub_paid', externalIds: ['price_pro', 'prod_pro'], ...owned },
    { id: 'polar:sub_use', externalIds: ['price_use', 'prod_use'], ...owned },
  ]);
  const scraped = await fetch(`${server.url}/metrics`, { headers: { authorization: `Bearer ${ADMIN_KEY}` } });
  expect((await scraped.text()).split('\n')).toEqual(
    expect.arrayContaining([
      'tollgraph_unmatched_subscriptions{provider="polar"} 2',
      'tollgraph_unmatched_subscriptions{provider="stripe"} 0',
    ]),
  );
  expect(await examine(server.environment)).toContainEqual({
    check: 'Paid subscriptions with no catalog plan',
    verdict: 'warning',
    detail: expect.stringContaining(
      "polar:sub_paid: put one of price_pro, prod_pro in a plan's soldAs, with the provider polar.",
    ),
  });

  const soldAs = [{ provider: 'polar', externalId: 'prod_pro' }];
  await applyCatalog(server, {
    ...FEATURES,
    plans: [plan('pro', [card('sso', { type: 'boolean' })], { soldAs })],
  });
  expect(await listed()).toMatchObject([{ id: 'polar:sub_use' }]);

  await server.advanceClock(Date.parse(day(28)));
  expect(await listed()).toEqual([]);
});
