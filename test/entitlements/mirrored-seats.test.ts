import { afterAll, beforeAll, expect, test } from 'vitest';
import { DAY, HOUR } from '../../platform/time/duration.js';
import * as airwallex from '../airwallex/payloads.js';
import { rebuildNow } from '../mirror/support.js';
import * as polar from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { customerOf } from '../subscriptions/support.js';
import {
  clerkEvent,
  clerkItem,
  clerkPayer,
  clerkPlan,
  clerkSubscription,
  clerkUser,
} from '../support/clerk.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW } from '../support/server.js';
import {
  card,
  entitlementOf,
  iso,
  plan,
  startWithCatalog,
  wait,
  watchState,
  withCredits,
} from './support.js';

const SOLD_AS = [
  ['clerk', 'team'],
  ['stripe', 'price_pro'],
  ['polar', 'prod_pro'],
  ['polar', 'prod_life'],
  ['spaire', 'prod_pro'],
  ['airwallex', 'pri_team'],
];

let server;
beforeAll(async () => {
  const cards = [
    { ...card('credits', { type: 'metered', issueAfterReset: 100 }), perSeat: true },
    { ...card('projects', { type: 'counted', limit: 2 }), perSeat: true },
    card('visitors', { type: 'metered', issueAfterReset: 7 }),
  ];
  const soldAs = SOLD_AS.map(([provider, externalId]) => ({ provider, externalId }));
  server = await startWithCatalog(
    { ...withCredits(), plans: [plan('team', cards, { soldAs })] },
    WEBHOOK_SECRETS,
  );
});
afterAll(() => server.stop());

const atPolar = (provider) => (key, seats, at) => {
  const buyer = polar.customer('cus_1', { external_id: key });
  const data = polar.subscription('sub_1', buyer, { seats, modified_at: iso(at) });
  return polar.sentBy(provider, [polar.polarEvent('subscription.updated', data)]);
};

/** What each provider sends when a subscription has this many seats. */
const EVENTS = {
  clerk(key, quantity, at) {
    const item = clerkItem('item_1', clerkPlan('team', 'Team', 500), NOW - DAY, {
      seats: { quantity },
      updated_at: at,
    });
    const payer = clerkPayer(clerkUser(key, NOW - DAY));
    return [
      clerkEvent('subscription.updated', {
        ...clerkSubscription('sub_1', payer, [item], NOW - DAY),
        updated_at: at,
      }),
    ];
  },
  stripe(key, quantity, at) {
    const fields = { metadata: { customer_key: key }, items: stripe.list(stripe.item('si_1', { quantity })) };
    return [
      stripe.stripeEvent('customer.subscription.updated', stripe.subscription('sub_1', fields), at / 1000),
    ];
  },
  polar: atPolar('polar'),
  spaire: atPolar('spaire'),
  airwallex: (key, quantity, at) => [
    airwallex.airwallexEvent(
      'subscription.active',
      airwallex.subscription('sub_1', { metadata: { user_id: key } }),
    ),
    airwallex.airwallexEvent(
      'subscription_items.fetched',
      { id: 'sub_1', items: [airwallex.item('sit_1', { quantity })] },
      at,
    ),
  ],
};

test.each(Object.keys(EVENTS))(
  'seats at %s multiply allowances and limits, also in mid-period',
  async (provider) => {
    const key = `user_${provider}`;
    const [credits, calls, projects] = ['credits', 'calls', 'projects'].map((feature) =>
      entitlementOf(server, feature, key),
    );
    const setSeats = async (seats) =>
      deliverFrom(server, provider, ...EVENTS[provider](key, seats, await wait(server, HOUR)));
    const state = async () => {
      const { entitlements, subscriptions } = await customerOf(server, key).read(
        'entitlements { featureKey balance overage } subscriptions { nodes { quantity } }',
      );
      const left = entitlements.map(({ featureKey, balance, overage }) => [featureKey, balance - overage]);
      return { ...subscriptions.nodes[0], ...Object.fromEntries(left) };
    };
    await setSeats(3);
    const pushed = await watchState(server, credits, 'balance');
    await calls.settle(await calls.reserve(50), 30);
    for (const itemKey of 'abcde') await projects.allocate(itemKey);
    expect(await state()).toMatchObject({ quantity: 3, credits: 150, projects: 1, visitors: 7 });

    await setSeats(5);
    expect(await state()).toMatchObject({ quantity: 5, credits: 350, projects: 5, visitors: 7 });
    await pushed({ balance: '350' });

    await setSeats(2);
    expect(await state()).toMatchObject({ quantity: 2, credits: 50, projects: -1, visitors: 7 });
    expect((await projects.allocate('f')).allowed).toBe(false);
  },
);

test('what removed seats had covered burns no top-up, and adding them again refills nothing', async () => {
  const credits = entitlementOf(server, 'credits', 'user_shrinking');
  const setSeats = async (seats) => {
    const fields = {
      metadata: { customer_key: credits.customerKey },
      items: stripe.list(stripe.item('si_2', { quantity: seats })),
    };
    const data = stripe.subscription('sub_2', fields);
    const seconds = (await wait(server, HOUR)) / 1000;
    await deliverFrom(server, 'stripe', stripe.stripeEvent('customer.subscription.updated', data, seconds));
    return credits.read('balance usage overage');
  };
  await setSeats(5);
  await credits.grant(1000, { priority: 9 });
  await credits.consume(420);

  for (const seats of [3, 3, 0, 4])
    expect(await setSeats(seats)).toEqual({ balance: '1000', usage: '420', overage: '0' });
  await credits.consume(10);
  await wait(server, HOUR);
  await rebuildNow(server);
  expect(await credits.balance()).toBe('990');
  expect(await setSeats(5)).toEqual({ balance: '1070', usage: '430', overage: '0' });
});

test('seats multiply the allowances and limits of a lifetime purchase, after a rebuild too', async () => {
  const order = polar.oneTimeOrder('order_1', polar.customer('cus_2', { external_id: 'owner' }), {
    seats: 4,
  });
  await deliverFrom(server, 'polar', polar.polarEvent('order.paid', order));

  await rebuildNow(server);

  expect(await entitlementOf(server, 'credits', 'owner').balance()).toBe('400');
  expect(await entitlementOf(server, 'projects', 'owner').balance()).toBe('8');
});
