import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pruneDeliveries } from '../../gateway/operations/retention/deliveries.js';
import { deliveries } from '../../platform/runtime/inbox/tables.js';
import { DAY } from '../../platform/time/duration.js';
import { withCopy } from '../../platform/work/mirror/copies.js';
import { spellStartOf } from '../../subgraphs/billing/mirror/past-due.js';
import * as airwallex from '../airwallex/payloads.js';
import * as polar from '../polar/payloads.js';
import * as stripe from '../stripe/payloads.js';
import { company } from '../support/clerk.js';
import { changeByHand } from '../support/databases.js';
import { deliverFrom, WEBHOOK_SECRETS } from '../support/providers.js';
import { NOW, startSharedServer } from '../support/server.js';
import { rebuildNow } from './support.js';

const iso = (instant) => new Date(instant).toISOString();

const polarLike = (name, at, isLate) =>
  polar.polarEvent(
    'subscription.updated',
    polar.subscription(`sub_${name}`, polar.customer(`cus_${name}`), {
      status: isLate ? 'past_due' : 'active',
      modified_at: iso(at),
    }),
  );

/** For each provider, the event that says whether a subscription is past due at an instant, with no date for it. */
const EVENTS = {
  stripe: (name, at, isLate) =>
    stripe.stripeEvent(
      'customer.subscription.updated',
      stripe.subscription(`sub_${name}`, { status: isLate ? 'past_due' : 'active' }),
      at / 1000,
    ),
  airwallex: (name, at, isLate) =>
    airwallex.airwallexEvent(
      'subscription.updated',
      airwallex.subscription(`sub_${name}`, { status: isLate ? 'UNPAID' : 'ACTIVE', updated_at: iso(at) }),
      at,
    ),
  polar: polarLike,
  spaire: polarLike,
  clerk: (name, at, isLate) =>
    company(name).itemEvent('updated', at, { status: isLate ? 'past_due' : 'active' }),
};

/** Each step is a number of days ago, and whether it was past due then. */
const HISTORIES = {
  fresh: {
    steps: [
      [9, false],
      [1, true],
    ],
    fell: 1,
  },
  unbroken: {
    steps: [
      [9, false],
      [8, true],
      [5, true],
      [1, true],
    ],
    fell: 8,
  },
  again: {
    steps: [
      [9, true],
      [8, true],
      [6, false],
      [2, true],
      [1, true],
    ],
    fell: 2,
  },
};

const cases = Object.keys(EVENTS).flatMap((provider) =>
  Object.entries(HISTORIES).flatMap(([history, { steps, fell }]) =>
    [steps, steps.toReversed()].map((ordered, index) => {
      const name = `${history}${index}`;
      return {
        provider,
        events: ordered.map(([days, isLate]) => EVENTS[provider](name, NOW - days * DAY, isLate)),
        expected: {
          id: `${provider}:${provider === 'clerk' ? 'csub' : 'sub'}_${name}`,
          pastDueAt: iso(NOW - fell * DAY),
          grantsAccess: fell < 3,
        },
      };
    }),
  ),
);

let server;
beforeAll(
  async () =>
    void (server = await startSharedServer({ ...WEBHOOK_SECRETS, TOLLGRAPH_DELIVERY_RETENTION: 'P1D' })),
);
afterAll(() => server.stop());

test('grace runs once from the start of an unbroken spell, at every provider, through retention and a rebuild', async () => {
  const byId = (all) => Object.fromEntries(all.map((each) => [each.id, each]));
  const expected = byId(cases.map((each) => each.expected));
  const read = async () =>
    byId(
      (await server.query('{ billingSubscriptions(first: 100) { nodes { id pastDueAt grantsAccess } } }'))
        .billingSubscriptions.nodes,
    );
  for (const provider of Object.keys(EVENTS))
    await deliverFrom(
      server,
      provider,
      ...cases.flatMap((each) => (each.provider === provider ? each.events : [])),
    );
  expect(await read()).toEqual(expected);

  const { database } = server.runtime;
  const stored = await database.read.count(deliveries, {});
  await changeByHand(server, 'UPDATE deliveries SET receivedAt = 1');
  await pruneDeliveries(server.runtime);
  expect(await database.read.count(deliveries, {})).toBeLessThan(stored);
  await changeByHand(server, 'DELETE FROM mirrored_objects');
  await rebuildNow(server);

  expect(await read()).toEqual(expected);
});

test.each(['stripe', 'polar'])('at %s, being given up as unpaid does not break a spell', async (provider) => {
  const told = (name, days, status) => {
    const at = NOW - days * DAY;
    return provider === 'stripe'
      ? stripe.stripeEvent('customer.subscription.updated', stripe.subscription(name, { status }), at / 1000)
      : polar.polarEvent(
          'subscription.updated',
          polar.subscription(name, polar.customer(`cus_${name}`), { status, modified_at: iso(at) }),
        );
  };
  const standingAfter = async (name, ...steps) => {
    await deliverFrom(server, provider, ...steps.map((step) => told(name, ...step)));
    const query = `{ billingSubscription(id: "${provider}:${name}") { status pastDueAt grantsAccess } }`;
    return (await server.query(query)).billingSubscription;
  };
  const [fell, givenUp, fellAgain] = [
    [9, 'past_due'],
    [5, 'unpaid'],
    [1, 'past_due'],
  ];
  const lapsed = { status: 'PAST_DUE', pastDueAt: iso(NOW - 9 * DAY), grantsAccess: false };

  expect(await standingAfter('forth', fell, givenUp)).toEqual({
    ...lapsed,
    status: 'ENDED',
    pastDueAt: null,
  });
  expect(await standingAfter('forth', fellAgain)).toEqual(lapsed);
  expect(await standingAfter('back', fellAgain, givenUp, fell)).toEqual(lapsed);
  expect(await standingAfter('back', [3, 'active'])).toMatchObject({ grantsAccess: true });
});

test.each([
  ['unpaid', { 9: 'past_due', 1: 'canceled' }, false],
  ['paid', { 9: 'past_due', 5: 'active', 1: 'canceled' }, true],
])(
  'a Clerk item that is canceled runs to its end only if it was paid: %s',
  async (name, steps, grantsAccess) => {
    const dates = { period_start: NOW - 9 * DAY, period_end: NOW + 20 * DAY, past_due_at: NOW - 9 * DAY };
    for (const [index, ordered] of [Object.entries(steps), Object.entries(steps).toReversed()].entries()) {
      const payer = company(`${name}${index}`);
      await server.deliver(
        ...ordered.map(([days, status]) =>
          payer.itemEvent('updated', NOW - days * DAY, { ...dates, status }),
        ),
      );

      expect(
        await server.query(`{ billingSubscription(id: "clerk:csub_${name}${index}") { grantsAccess } }`),
      ).toEqual({
        billingSubscription: { grantsAccess },
      });
    }
  },
);

test('the copies that are kept, in any order, give the start that all of them would', () => {
  const told = fc.record({
    source: fc.constantFrom('full', 'embedded'),
    at: fc.integer({ min: 1, max: 8 }),
    isLate: fc.boolean(),
    pastDueAt: fc.option(fc.integer({ min: 1, max: 8 })),
  });
  const copyOf = ({ source, at, isLate, pastDueAt }, index) => ({
    source,
    objectTime: at,
    envelopeTime: at,
    rank: 0,
    contentHash: String(index),
    data: { status: isLate ? 'PAST_DUE' : 'ACTIVE', pastDueAt },
    ...(isLate && { spell: {} }),
  });
  const histories = fc
    .array(told, { minLength: 1, maxLength: 9 })
    .chain((all) => fc.shuffledSubarray(all.map(copyOf), { minLength: all.length }));

  fc.assert(
    fc.property(histories, (copies) => {
      const all = copies.toSorted(
        (left, right) => left.objectTime - right.objectTime || left.contentHash - right.contentHash,
      );
      expect(spellStartOf(copies.reduce(withCopy, []))).toEqual(spellStartOf(all));
    }),
    { seed: 20260301, numRuns: 500 },
  );
});
