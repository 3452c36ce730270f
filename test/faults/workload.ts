import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { addDuration } from '../../platform/time/duration.js';
import { clerkEvent, clerkUser } from '../support/clerk.js';
import { ADMIN_KEY, CLERK_SECRET, NOW } from '../support/server.js';
import { persistentCaller, persistentSubscriber, seededRandom } from './callers.js';
import { until } from './processes.js';
import { POOL_CATALOG, POOL_ENTITLEMENT, reserver } from './reservations.js';

export const SETTINGS = {
  TOLLGRAPH_ADMIN_KEY: ADMIN_KEY,
  TOLLGRAPH_CHECK_WRITES: 'true',
  CLERK_WEBHOOK_SECRET: CLERK_SECRET,
  TOLLGRAPH_TEST_CLOCK: new Date(NOW).toISOString(),
  // The clock runs through years, and the whole log is checked at the end.
  TOLLGRAPH_EVENT_RETENTION: 'P10Y',
};

const CUSTOMERS = Array.from({ length: 12 }, (_, index) => `user_${index}`);
const CREDITS = 100;
const SPEND = 3;
/** Bounds every loop, whatever becomes of the faults. */
const MAX_STEPS = 20_000;
const MAX_MONTHS = 40;

const CATALOG = {
  meters: ['calls', 'credits'].map((slug) => ({
    slug,
    eventType: slug,
    aggregation: 'SUM',
    valueProperty: '$.units',
  })),
  features: ['calls', 'credits'].map((key) => ({ key, name: key, meterSlug: key })),
  plans: [
    {
      key: 'monthly',
      name: 'Monthly',
      currency: 'USD',
      billingCadence: 'P1M',
      phases: [
        {
          key: 'default',
          name: 'Default',
          rateCards: [
            {
              type: 'flat_fee',
              key: 'base',
              name: 'Base',
              billingCadence: 'P1M',
              price: { type: 'flat', amount: '30' },
            },
          ],
        },
      ],
    },
  ],
};

async function setUp(caller) {
  for (const document of [CATALOG, POOL_CATALOG])
    await caller.query(
      'mutation ($document: JSON!) { catalogApply(document: $document) { userErrors { message } } }',
      { document },
    );
  const entitle = (input) =>
    caller.query(
      'mutation ($input: EntitlementCreateInput!) { entitlementCreate(input: $input) { userErrors { message } } }',
      {
        input: { type: 'METERED', usagePeriod: { interval: 'P50Y' }, ...input },
      },
    );
  for (const customerKey of CUSTOMERS) {
    await caller.query(
      'mutation ($customerKey: String!) { subscriptionCreate(input: { customerKey: $customerKey, planKey: "monthly" }) { userErrors { message } } }',
      { customerKey },
    );
    await entitle({ customerKey, featureKey: 'calls', isSoftLimit: true });
    await entitle({ customerKey, featureKey: 'credits', issueAfterReset: CREDITS });
    await entitle({ customerKey, ...POOL_ENTITLEMENT });
  }
}

/**
 * Runs webhooks, usage, consumption, reservations, monthly billing and subscribers while `inflict` runs,
 * and then checks that nothing acknowledged was lost or doubled.
 * `loggedEvents` reads the event log straight from the database.
 */
export async function runUnderFaults({ urls, issuer, seed, inflict, loggedEvents }) {
  const caller = persistentCaller(urls);
  await setUp(caller);
  const subscribers = [
    { topic: 'identity', stream: persistentSubscriber(urls, 'identityEvents', () => ADMIN_KEY) },
    { topic: 'billing', stream: persistentSubscriber(urls.toReversed(), 'billingEvents', () => ADMIN_KEY) },
    ...CUSTOMERS.slice(0, 3).map((ownerKey) => ({
      topic: 'billing',
      ownerKey,
      stream: persistentSubscriber(urls, 'billingEvents', () => issuer.token(ownerKey)),
    })),
  ];
  // Its results are large, so that a stall fills its buffer.
  const slowReader = persistentSubscriber(
    urls,
    'identityEvents',
    () => ADMIN_KEY,
    `${'x'.repeat(40_000)}: type`,
  );
  subscribers.push({ topic: 'identity', stream: slowReader });

  const acknowledged = {
    webhooks: [],
    calls: new Map(),
    credits: new Map(),
    usageEvents: 0,
    consumes: 0,
    months: 0,
  };
  const add = (totals, key, amount) => totals.set(key, (totals.get(key) ?? 0) + amount);
  let isCalm = false;
  async function repeat(number, pause, step, steps = MAX_STEPS) {
    const random = seededRandom(seed * 100 + number);
    for (let index = 0; !isCalm && index < steps; index++) {
      await step(`${number}_${index}`, random);
      await sleep(pause);
    }
  }

  const sendWebhook = async (id) => {
    await caller.webhook(`msg_${id}`, clerkEvent('user.created', clerkUser(`user_new_${id}`, NOW)));
    acknowledged.webhooks.push(id);
  };
  const sendUsage = async (id, random) => {
    const events = Array.from({ length: 10 }, (_, index) => ({
      specversion: '1.0',
      source: 'faults',
      id: `${id}_${index}`,
      type: 'calls',
      subject: random.pick(CUSTOMERS),
      data: { units: 1 + random.below(9) },
    }));
    await caller.usage(events);
    for (const { subject, data } of events) add(acknowledged.calls, subject, data.units);
    acknowledged.usageEvents += events.length;
  };
  const consume = async (idempotencyKey, random) => {
    // Most go to a few customers, whose balances run out while faults are under way.
    const input = {
      customerKey: CUSTOMERS[random.below(1 + random.below(CUSTOMERS.length))],
      featureKey: 'credits',
      amount: SPEND,
      idempotencyKey,
    };
    const { entitlementConsume } = await caller.query(
      'mutation ($input: EntitlementConsumeInput!) { entitlementConsume(input: $input) { allowed userErrors { message } } }',
      { input },
    );
    if (entitlementConsume.allowed) add(acknowledged.credits, input.customerKey, SPEND);
    acknowledged.consumes++;
  };
  const billMonth = async () => {
    const to = new Date(addDuration(NOW, 'P1M', acknowledged.months + 1)).toISOString();
    await caller.query('mutation ($to: DateTime!) { clockAdvance(to: $to) { userErrors { message } } }', {
      to,
    });
    acknowledged.months++;
  };

  const reservers = [CUSTOMERS.slice(0, 6), CUSTOMERS.slice(6)].map((keys) => reserver(caller, keys));

  const load = [
    repeat(1, 100, sendWebhook),
    repeat(2, 100, sendWebhook),
    repeat(3, 150, sendUsage),
    repeat(4, 150, sendUsage),
    repeat(5, 150, consume),
    repeat(6, 150, consume),
    repeat(7, 2000, billMonth, MAX_MONTHS),
    ...reservers.map(({ step }, index) => repeat(8 + index, 150, step)),
  ];
  await Promise.all(
    [...load, inflict({ slowReader })].map((part, index) =>
      index < load.length ? part : part.finally(() => (isCalm = true)),
    ),
  ).finally(() => (isCalm = true));

  for (const each of reservers) await each.expectAccountedFor();
  await billMonth();
  for (const each of reservers) await each.expectAccountedFor();
  await expectNothingLost(caller, acknowledged);
  const invoices = await expectBilledOnce(caller, acknowledged.months);
  const events = await loggedEvents();
  expect(events.map(({ position }) => position)).toEqual(events.map((_, index) => index + 1));
  for (const each of reservers) each.expectFreedOnce(events);
  for (const { topic, ownerKey, stream } of subscribers) {
    const theirs = events.filter(
      (event) =>
        event.topic === topic &&
        event.audience !== 'internal' &&
        (!ownerKey || (event.ownerKey === ownerKey && event.audience !== 'backends')),
    );
    await until(
      'a subscriber has caught up',
      () => stream.errors.length > 0 || stream.seen.at(-1) >= theirs.at(-1).position,
    );
    expect(stream.errors).toEqual([]);
    expect(stream.seen.filter((position) => position <= events.length)).toEqual(
      theirs.map(({ position }) => position),
    );
  }
  expect(events.filter(({ type }) => type === 'user.created')).toHaveLength(acknowledged.webhooks.length);

  const { webhooks, usageEvents, consumes } = acknowledged;
  const pushes = subscribers.reduce((total, { stream }) => total + stream.seen.length, 0);
  const reservations = reservers.map((each) => each.figures());
  return {
    webhooks: webhooks.length,
    usageEvents,
    consumes,
    reservations,
    invoices,
    pushes,
    ...caller.figures,
  };
}

async function expectNothingLost(caller, acknowledged) {
  const deliveries = await caller.all('webhookDeliveries', 'messageId status');
  expect(deliveries.map(({ messageId, status }) => `${messageId} ${status}`).sort()).toEqual(
    acknowledged.webhooks.map((id) => `msg_${id} APPLIED`).sort(),
  );
  expect((await caller.query('{ users { totalCount } }')).users.totalCount).toBe(
    acknowledged.webhooks.length,
  );

  for (const key of CUSTOMERS) {
    const { customer } = await caller.query(
      'query ($key: String!) { customer(key: $key) { calls: entitlement(featureKey: "calls") { usage } credits: entitlement(featureKey: "credits") { usage balance overage } } }',
      { key },
    );
    const spent = acknowledged.credits.get(key) ?? 0;
    expect(spent).toBeLessThanOrEqual(CREDITS);
    expect(customer).toEqual({
      calls: { usage: String(acknowledged.calls.get(key) ?? 0) },
      credits: { usage: String(spent), balance: String(CREDITS - spent), overage: '0' },
    });
  }
}

async function expectBilledOnce(caller, months) {
  const invoices = await caller.all(
    'invoices',
    'number total { amount } customer { key } lines { nodes { period { from } } }',
  );
  const periods = Array.from({ length: months + 1 }, (_, index) =>
    new Date(addDuration(NOW, 'P1M', index)).toISOString(),
  );
  expect(
    invoices
      .map(
        ({ customer, lines, total }) =>
          `${customer.key} ${lines.nodes.map(({ period }) => period.from)} ${total.amount}`,
      )
      .sort(),
  ).toEqual(CUSTOMERS.flatMap((key) => periods.map((from) => `${key} ${from} 30.00`)).sort());
  const numbers = invoices
    .map(({ number }) => Number(/\d+$/.exec(number)?.[0]))
    .sort((left, right) => left - right);
  expect(numbers).toEqual(invoices.map((_, index) => index + 1));
  return invoices.length;
}
