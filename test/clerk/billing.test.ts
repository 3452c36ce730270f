import { expect, test } from 'vitest';
import { DAY } from '../../platform/time/duration.js';
import {
  clerkAmount,
  clerkEvent,
  clerkItem,
  clerkPayment,
  clerkPlan,
  company,
  EARLIER,
  proPlan,
} from '../support/clerk.js';
import { NOW, startServer } from '../support/server.js';

const acme = company('acme');
const iso = (time) => new Date(time).toISOString();
const PERIOD_END = EARLIER + 30 * DAY;

async function standing(server, fields = 'status grantsAccess') {
  return (await server.query(`{ billingSubscription(id: "clerk:csub_acme") { ${fields} } }`))
    .billingSubscription;
}

test('a canceled item lasts until its period ends, and then ends with an event and no webhook', async () => {
  const server = await startServer();
  await server.deliver(...acme.history, acme.itemEvent('canceled', NOW, { status: 'canceled' }));
  const events = await server
    .socket()
    .subscribe('subscription { billingEvents(types: ["subscription.ended"]) { type occurredAt } }');

  await server.advanceClock(PERIOD_END - 1);
  expect(await standing(server, 'status grantsAccess endsAt')).toEqual({
    status: 'ACTIVE',
    grantsAccess: true,
    endsAt: iso(PERIOD_END),
  });

  await server.advanceClock(PERIOD_END + 5 * DAY);
  expect(await standing(server)).toEqual({ status: 'ENDED', grantsAccess: false });
  expect(await events.take(1)).toEqual([{ type: 'subscription.ended', occurredAt: iso(PERIOD_END) }]);
});

test('on real time, too, a scheduled end happens by itself', async () => {
  const server = await startServer({ TOLLGRAPH_TEST_CLOCK: '' });
  await server.deliver(...acme.history);
  const events = await server
    .socket()
    .subscribe('subscription { billingEvents(types: ["subscription.ended"]) { subscription { status } } }');

  await server.deliver(acme.itemEvent('canceled', NOW, { status: 'canceled', period_end: Date.now() + 500 }));

  expect(await events.take(1)).toEqual([{ subscription: { status: 'ENDED' } }]);
  expect(
    (await server.query('mutation { clockAdvance(to: "2100-01-01T00:00:00Z") { userErrors { code } } }'))
      .clockAdvance.userErrors,
  ).toEqual([{ code: 'NO_TEST_CLOCK' }]);
});

test('the test clock only moves forward, and stays where it is across a restart', async () => {
  const server = await startServer();

  await server.advanceClock(NOW + DAY);
  await server.restart();

  expect(await server.query('{ clock { now isFrozen } }')).toEqual({
    clock: { now: iso(NOW + DAY), isFrozen: true },
  });
  expect(
    (await server.query(`mutation { clockAdvance(to: "${iso(NOW)}") { userErrors { field } } }`)).clockAdvance
      .userErrors,
  ).toEqual([{ field: ['to'] }]);
});

test('an active subscription whose renewal never arrived keeps access', async () => {
  const server = await startServer();
  await server.deliver(...acme.history);

  await server.advanceClock(PERIOD_END + 90 * DAY);

  expect(await standing(server)).toEqual({ status: 'ACTIVE', grantsAccess: true });
});

test.each([
  ["the provider's past-due time", { past_due_at: NOW + DAY }, NOW + 4 * DAY],
  ["the period's start", {}, NOW + 3 * DAY],
])('a past-due subscription has three days of grace from %s', async (_, fields, graceEnd) => {
  const server = await startServer();
  const items = [{ ...acme.item, status: 'past_due', period_start: NOW, updated_at: NOW }];
  await server.deliver(
    clerkEvent('subscription.pastDue', {
      ...acme.subscription,
      status: 'past_due',
      items,
      updated_at: NOW,
      ...fields,
    }),
  );

  await server.advanceClock(graceEnd - 1);
  expect(await standing(server)).toEqual({ status: 'PAST_DUE', grantsAccess: true });
  await server.advanceClock(graceEnd);
  expect(await standing(server)).toEqual({ status: 'PAST_DUE', grantsAccess: false });
});

test('access and plan follow the items through a downgrade to the free plan', async () => {
  const server = await startServer();
  const free = {
    ...clerkItem('csub_item_free', clerkPlan('free', 'Free', 0), NOW),
    subscription_id: 'csub_acme',
    period_start: PERIOD_END,
    period_end: -1,
  };
  const fields = 'status grantsAccess plan { key } currentPeriod { to } items { grantsAccess }';

  await server.deliver(
    ...acme.history,
    acme.itemEvent('canceled', NOW, { status: 'canceled' }),
    acme.itemEvent('upcoming', NOW, { ...free, status: 'upcoming' }),
  );
  expect(await standing(server, fields)).toEqual({
    status: 'ACTIVE',
    grantsAccess: true,
    plan: { key: 'pro' },
    currentPeriod: { to: iso(PERIOD_END) },
    items: [{ grantsAccess: true }, { grantsAccess: false }],
  });

  const downgraded = {
    status: 'ACTIVE',
    grantsAccess: true,
    plan: { key: 'free' },
    currentPeriod: { to: null },
    items: [{ grantsAccess: false }, { grantsAccess: true }],
  };
  await server.advanceClock(PERIOD_END);
  expect(await standing(server, fields)).toEqual(downgraded);
  await server.deliver(acme.itemEvent('active', PERIOD_END, { ...free, updated_at: PERIOD_END }));
  expect(await standing(server, fields)).toEqual(downgraded);
});

const seatTier = (starts_at_block, ends_after_block, amount_per_block, currency = 'USD') => ({
  starts_at_block,
  ends_after_block,
  amount_per_block,
  currency,
});

test("an item's price counts its seats, and is null and unpriced where it can't be known", async () => {
  const server = await startServer();
  const seated = (quantity, block_size, ...tiers) => ({
    seats: { quantity },
    plan: { ...proPlan, unit_prices: [{ name: 'seats', block_size, tiers }] },
  });
  const cases = [
    [seated(7, 1, seatTier(1, 5, 0), seatTier(6, null, 750)), '35.00'],
    [seated(11, 5, seatTier(1, null, 1000)), '50.00'],
    [seated(null, 1, seatTier(1, null, 0)), '20.00'],
    [seated(null, 1, seatTier(1, null, 800)), null],
    [seated(11, 1, seatTier(1, 10, 800)), null],
    [seated(2, 1, seatTier(1, null, 800, 'EUR')), null],
    [{ interval: 'annual' }, null],
  ];
  const beside = { id: 'csub_item_beside', plan: proPlan };

  await server.deliver(
    ...cases.map(([fields], index) => company(`c${index}`).itemEvent('active', NOW, fields)),
    company('c6').itemEvent('active', NOW, beside),
  );

  const { billingSubscriptions, subscriptionSummary } = await server.query(
    '{ billingSubscriptions { nodes { items { price { amount } } } } subscriptionSummary { unpricedCount monthlyRevenue { amount } } }',
  );
  expect(
    billingSubscriptions.nodes.toReversed().map(({ items }) => items.at(-1).price?.amount ?? null),
  ).toEqual(cases.map(([, price]) => price));
  expect(subscriptionSummary).toEqual({ unpricedCount: 4, monthlyRevenue: [{ amount: '125.00' }] });
});

test('the next payment is at the renewal, or at the start of what follows a cancellation, unless that is free', async () => {
  const server = await startServer();
  const next = (cents, at) => ({
    ...clerkItem('csub_item_next', clerkPlan('next', 'Next', cents), at),
    subscription_id: 'csub_acme',
    status: 'upcoming',
    period_start: PERIOD_END + DAY,
  });
  const after = async (payload) => {
    await server.deliver(payload);
    return (await standing(server, 'nextPaymentAt')).nextPaymentAt;
  };

  expect(await after(acme.billing[0])).toBe(iso(PERIOD_END));
  expect(await after(acme.itemEvent('canceled', NOW, { status: 'canceled' }))).toBeNull();
  expect(await after(acme.itemEvent('upcoming', NOW, next(500, NOW)))).toBe(iso(PERIOD_END + DAY));
  expect(await after(acme.itemEvent('upcoming', NOW + 1, next(0, NOW + 1)))).toBeNull();
});

test("an annual payment's line has what was charged, and leaves its plan's monthly price alone", async () => {
  const server = await startServer();
  const annual = { ...acme.item, interval: 'annual', plan: { ...proPlan, amount: 19200 } };
  const totals = {
    subtotal: clerkAmount(28800),
    tax_total: clerkAmount(0),
    grand_total: clerkAmount(28800),
    per_unit_totals: [{ name: 'seats', quantity: 2 }],
  };

  await server.deliver(
    acme.billing[0],
    clerkEvent('paymentAttempt.updated', clerkPayment('pa_1', acme.payer, annual, NOW, { totals })),
  );

  expect(
    await server.query(
      '{ invoice(id: "clerk:stmt_pa_1") { lines { nodes { quantity total { amount } } } plan { providerOffer { basePrice { amount } } } } }',
    ),
  ).toEqual({
    invoice: {
      lines: { nodes: [{ quantity: '2', total: { amount: '288.00' } }] },
      plan: { providerOffer: { basePrice: { amount: '20.00' } } },
    },
  });
});

test('an item brings its seats, its trial and its plan with seat tiers, which a later copy does not erase', async () => {
  const server = await startServer();
  const tiers = [
    { starts_at_block: 1, ends_after_block: 5, amount_per_block: 0, currency: 'USD' },
    { starts_at_block: 6, ends_after_block: null, amount_per_block: 750, currency: 'USD' },
  ];
  const trial = { is_free_trial: true, seats: { quantity: 7 } };

  await server.deliver(
    acme.itemEvent('active', EARLIER, {
      ...trial,
      plan: { ...proPlan, unit_prices: [{ name: 'seats', block_size: 1, tiers }] },
    }),
    acme.itemEvent('updated', NOW, trial),
  );

  expect(
    await standing(
      server,
      'status trialEndsAt items { quantity } plan { provider providerOffer { basePrice { amount } unitPrices { unit tiers { firstBlock lastBlock pricePerBlock { amount } } } } }',
    ),
  ).toEqual({
    status: 'TRIALING',
    trialEndsAt: iso(PERIOD_END),
    items: [{ quantity: '7' }],
    plan: {
      provider: 'CLERK',
      providerOffer: {
        basePrice: { amount: '20.00' },
        unitPrices: [
          {
            unit: 'seats',
            tiers: [
              { firstBlock: 1, lastBlock: 5, pricePerBlock: { amount: '0.00' } },
              { firstBlock: 6, lastBlock: null, pricePerBlock: { amount: '7.50' } },
            ],
          },
        ],
      },
    },
  });
});

test('a statement is the sum of its charges, each counted once however often it was tried', async () => {
  const server = await startServer();
  const attempt = (id, at, fields) =>
    clerkEvent(
      'paymentAttempt.updated',
      clerkPayment(id, acme.payer, acme.item, at, { statement_id: 'stmt_1', ...fields }),
    );
  const read = async () =>
    (
      await server.query(
        '{ invoice(id: "clerk:stmt_1") { status total { amount } subscription { id } lines { nodes { name } } payments { nodes { status failure { code declineCode } method { brand last4 } } } } }',
      )
    ).invoice;
  const declined = {
    payment_id: 'cpa_2',
    status: 'failed',
    failed_reason: { code: 'card_declined', decline_code: 'insufficient_funds' },
  };

  await server.deliver(attempt('pa_1', EARLIER), attempt('pa_2', EARLIER + 1, declined), acme.billing[0]);
  expect(await read()).toMatchObject({
    status: 'ISSUED',
    total: { amount: '40.00' },
    subscription: { id: 'clerk:csub_acme' },
    payments: {
      nodes: [
        {
          status: 'FAILED',
          failure: { code: 'card_declined', declineCode: 'insufficient_funds' },
          method: { brand: 'visa', last4: '4242' },
        },
        { status: 'SUCCEEDED' },
      ],
    },
  });

  await server.deliver(attempt('pa_3', EARLIER + 2, { payment_id: 'cpa_2' }));
  expect(await read()).toMatchObject({
    status: 'PAID',
    total: { amount: '40.00' },
    lines: { nodes: [{ name: 'Pro' }, { name: 'Pro' }] },
  });
});

test('an amount above 2^53 keeps every digit', async () => {
  const server = await startServer();

  await server.deliver(
    JSON.stringify(acme.billing[1]).replaceAll('"amount":2000', '"amount":900719925474099317'),
  );

  expect(await server.query('{ payment(id: "clerk:pa_acme") { amount { amount } } }')).toEqual({
    payment: { amount: { amount: '9007199254740993.17' } },
  });
});
