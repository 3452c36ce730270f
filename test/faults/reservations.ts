import { expect } from 'vitest';

const CREDITS = 60;
const COSTS = { images: 3, words: 1 };

export const POOL_CATALOG = {
  meters: Object.keys(COSTS).map((slug) => ({ slug, eventType: slug, aggregation: 'COUNT' })),
  features: [
    ...Object.keys(COSTS).map((key) => ({ key, name: key, meterSlug: key })),
    {
      key: 'pool',
      name: 'Pool',
      pays: Object.entries(COSTS).map(([featureKey, cost]) => ({ featureKey, cost })),
    },
  ],
};

export const POOL_ENTITLEMENT = { featureKey: 'pool', issueAfterReset: CREDITS };

const RESERVE = `mutation ($input: EntitlementReserveInput!) {
  entitlementReserve(input: $input) { reservation { id createdAt expiresAt } userErrors { message } }
}`;
const SETTLE = `mutation ($input: ReservationSettleInput!) {
  reservationSettle(input: $input) { userErrors { message } }
}`;
const STATUS = 'query ($id: ID!) { reservation(id: $id) { status settledAmount } }';
const POOL = `query ($customerKey: String!) {
  entitlement(customerKey: $customerKey, featureKey: "pool") { usage reserved reservations { totalCount } }
}`;

const creditsOf = (holds, field) =>
  holds.reduce((total, hold) => total + (hold[field] ?? 0) * COSTS[hold.featureKey], 0);
const isOpen = ({ settled }) => settled === undefined;

/**
 * Reserves from some customers' credit pools, and settles most of it, some of that after the hold has expired.
 * Its calls are one after another and nobody else uses those pools, so it knows what each must hold.
 */
export function reserver(caller, customers) {
  const holds = [];
  const holdsOf = (key) => holds.filter(({ customerKey }) => customerKey === key);
  let refusals = 0;

  async function reserve(idempotencyKey, random) {
    const asked = {
      customerKey: customers[random.below(1 + random.below(customers.length))],
      featureKey: random.pick(Object.keys(COSTS)),
      amount: 1 + random.below(8),
    };
    const { reservation } = (await caller.query(RESERVE, { input: { ...asked, idempotencyKey } }))
      .entitlementReserve;
    const earlier = holdsOf(asked.customerKey);
    const takenWith = (held) => creditsOf(earlier, 'settled') + creditsOf([...held, asked], 'amount');
    if (!reservation) {
      refusals++;
      expect(takenWith(earlier.filter(isOpen))).toBeGreaterThan(CREDITS);
      return;
    }
    const unexpired = earlier.filter(({ expiresAt }) => expiresAt > reservation.createdAt);
    expect(takenWith(unexpired.filter(isOpen))).toBeLessThanOrEqual(CREDITS);
    for (const hold of unexpired) hold.wasSettledInTime = !isOpen(hold);
    holds.push({ ...asked, ...reservation, isAbandoned: random.below(4) === 0 });
  }

  async function settle(random) {
    const hold = random.pick(holds.filter((each) => isOpen(each) && !each.isAbandoned).slice(-3));
    if (!hold) return;
    const amount = random.below(hold.amount + 2);
    await caller.query(SETTLE, { input: { id: hold.id, amount } });
    hold.settled = amount;
  }

  return {
    async step(id, random) {
      await reserve(id, random);
      if (random.below(4) > 0) await settle(random);
    },

    figures: () => ({
      held: holds.length,
      settled: holds.filter((hold) => !isOpen(hold)).length,
      refusals,
    }),

    /** Holds when the clock stands still and no call is under way. */
    async expectAccountedFor() {
      const stillHeld = [];
      for (const hold of holds) {
        const { reservation } = await caller.query(STATUS, { id: hold.id });
        expect(reservation.settledAmount).toBe(isOpen(hold) ? null : String(hold.settled));
        if (reservation.status === 'HELD') stillHeld.push(hold);
      }
      for (const customerKey of customers) {
        const held = holdsOf(customerKey).filter((hold) => stillHeld.includes(hold));
        expect((await caller.query(POOL, { customerKey })).entitlement).toEqual({
          usage: String(creditsOf(holdsOf(customerKey), 'settled')),
          reserved: String(creditsOf(held, 'amount')),
          reservations: { totalCount: held.length },
        });
      }
    },

    /** Holds once all have had time to expire. One that was settled late may have been freed before that. */
    expectFreedOnce(events) {
      const freed = events
        .filter(({ type, ownerKey }) => type === 'reservation.expired' && customers.includes(ownerKey))
        .map(({ refs }) => (typeof refs === 'string' ? JSON.parse(refs) : refs).reservationId);
      const expected = holds.filter(
        (hold) => isOpen(hold) || (!hold.wasSettledInTime && freed.includes(hold.id)),
      );
      expect(freed.sort()).toEqual(expected.map(({ id }) => id).sort());
    },
  };
}
