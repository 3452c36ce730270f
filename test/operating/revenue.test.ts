import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import { applyCatalog } from '../catalog/support.js';
import { company } from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';

const SUMMARY = `{ subscriptionSummary { monthlyRevenue { amount currency } monthlyRevenueByProvider { provider amount { amount } } unpricedCount countsByStatus { status count } } }`;

test('monthly recurring revenue scales each paying item to a month, and follows time', async () => {
  const server = await startServer();
  const plan = (key, currency, billingCadence, amount) => ({
    key,
    name: key,
    currency,
    billingCadence,
    phases: [
      {
        key: 'default',
        name: 'Default',
        rateCards: [{ key: 'base', name: 'Base', billingCadence, price: { type: 'flat', amount } }],
      },
    ],
  });
  await applyCatalog(server, {
    plans: [plan('yearly', 'USD', 'P1Y', '100'), plan('weekly', 'JPY', 'P1W', '700')],
  });
  for (const [customerKey, planKey] of [
    ['a', 'yearly'],
    ['b', 'yearly'],
    ['c', 'weekly'],
  ]) {
    await server.mutate(
      'mutation ($input: SubscriptionCreateInput!) { subscriptionCreate(input: $input) { userErrors { message } } }',
      { input: { customerKey, planKey } },
    );
  }
  await server.deliver(
    company('paying').itemEvent('active', NOW),
    company('late').itemEvent('pastDue', NOW, { status: 'past_due', period_start: NOW }),
    company('trying').itemEvent('active', NOW, { is_free_trial: true }),
    company('annual').itemEvent('active', NOW, { interval: 'annual' }),
  );

  // 700 / 7 × 30.4375 = 3043.75; 2 × 100 / 12 = 16.67; 2 × 20 = 40.
  expect((await server.query(SUMMARY)).subscriptionSummary).toEqual({
    monthlyRevenue: [
      { amount: '3044', currency: 'JPY' },
      { amount: '56.67', currency: 'USD' },
    ],
    monthlyRevenueByProvider: [
      ['NATIVE', '3044'],
      ['CLERK', '40.00'],
      ['NATIVE', '16.67'],
    ].map(([provider, amount]) => ({ provider, amount: { amount } })),
    unpricedCount: 1,
    countsByStatus: [
      { status: 'ACTIVE', count: 5 },
      { status: 'PAST_DUE', count: 1 },
      { status: 'TRIALING', count: 1 },
    ],
  });

  await server.advanceClock(NOW + 3 * DAY);
  expect((await server.query(SUMMARY)).subscriptionSummary.monthlyRevenue[1]).toEqual({
    amount: '36.67',
    currency: 'USD',
  });
});
