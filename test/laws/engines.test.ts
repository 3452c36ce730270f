import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { groupBy } from '../../platform/collections.js';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { addDuration, DAY, HOUR, periodAt } from '../../platform/time/duration.js';
import { heldCoupon } from '../../subgraphs/billing/contracts/engine/coupons.js';
import { datedPhases, phaseAt } from '../../subgraphs/billing/contracts/engine/periods.js';
import { droppedAddons } from '../../subgraphs/billing/contracts/engine/succession.js';
import { netOf } from '../../subgraphs/billing/invoicing/lines.js';
import { at, fee, seat, tokens } from '../subscriptions/support.js';
import * as any from './generators.js';
import { World } from './world.js';

const { allowance, make, PLAN_KEYS, planOf, waitOf } = any;
const [APRIL, MAY] = [at('04-01'), at('05-01')];
const OWN = { isOwn: true };
const TEAM = { seats: 4, code: 'FIRST' };

function law(name, arbitraries, check) {
  test(name, () => fc.assert(fc.asyncProperty(...arbitraries, check), any.runs(200)), any.TIMEOUT);
}

/** With seats and a coupon, where the catalog has them. */
async function subscribed(catalog, start, planKey = 'a') {
  const world = new World(catalog, start);
  await world.subscribe(planKey, { ...OWN, ...TEAM });
  return world;
}

/** Lives the story in the first world. The others only wait, use the same, and have the same seats. */
async function live([world, ...calm], story, cadence, afterEach = () => {}) {
  for (const step of story) {
    const time = world.now + waitOf(step, cadence);
    for (const each of [world, ...calm]) {
      await each.waitUntil(time - 1);
      each.use(step.units);
      await each.waitUntil(time);
    }
    if (step.move === 'late') for (const each of calm) make(each, step);
    const before = world.current;
    const move = step.move === 'seats' && calm.length > 0 ? { ...step, isLater: false } : step;
    const isMade = await make(world, move);
    if (isMade && step.move === 'seats') for (const each of calm) await make(each, move);
    await afterEach(isMade, step, before);
  }
}

function expectNear(actual, expected, cents) {
  expect(actual.minus(expected).abs().toNumber(), `${actual} for ${expected}`).toBeLessThanOrEqual(
    cents / 100,
  );
}

/** Ends each subscription at the same anniversary, by when all their periods are over. */
async function close(worlds, start, cadence) {
  const { to } = periodAt(start, cadence === 'P1W' ? 'P2W' : 'P1Y', worlds[0].now);
  for (const world of worlds) {
    await world.waitUntil(to);
    await world.save(to, { ...world.current, endsAt: to });
  }
}

describe('one period, one account', () => {
  /** Plans that differ in all but their usage card and their set-up fee. */
  const alike = any.cadences.chain((cadence) =>
    fc
      .record({
        card: any.usageCards(cadence),
        terms: fc.array(fc.tuple(any.feeCards(cadence), any.proRatingConfigs), {
          minLength: 3,
          maxLength: 3,
        }),
        aggregation: any.aggregations,
        billsFullPeriod: fc.boolean(),
      })
      .map(({ card, terms, ...rest }) => ({
        ...rest,
        cadence,
        addons: any.addonsFor(cadence),
        plans: terms.map(([base, proRatingConfig], index) =>
          planOf(PLAN_KEYS[index], { cadence, cards: [base, card, any.SETUP], proRatingConfig }),
        ),
      })),
  );
  const cuts = any.stories(['change', 'change', 'migrate', 'edit', 'desks', 'return', 'invoice', 'late']);

  law(
    'at one usage price, a cut period costs and grants what an uncut one does',
    [alike, any.starts, cuts],
    async (catalog, start, story) => {
      const [busy, calm] = [await subscribed(catalog, start), await subscribed(catalog, start)];
      await live([busy, calm], story, catalog.cadence, () => expect(busy.balance()).toBe(calm.balance()));
      await close([busy, calm], start, catalog.cadence);

      expect(busy.billed(/Tokens/).toFixed(2)).toBe(calm.billed(/Tokens/).toFixed(2));
      expect(busy.billed(/Setup/).toFixed(2)).toBe('250.00');
    },
  );

  law(
    'in any phases, migrations to the same terms change nothing',
    [any.catalogs, any.starts, any.stories(['migrate', 'migrate', 'seats', 'invoice', 'late'])],
    async (catalog, start, story) => {
      const [busy, calm] = [await subscribed(catalog, start), await subscribed(catalog, start)];
      for (const world of [busy, calm]) await world.setAddon('onboarding', 1, OWN);
      await live([busy, calm], story, catalog.cadence, () => expect(busy.balance()).toBe(calm.balance()));
      await close([busy, calm], start, catalog.cadence);

      expect(busy.charged(/Tokens|Setup/).toFixed(2)).toBe(calm.charged(/Tokens|Setup/).toFixed(2));
      expect(busy.charged(/Onboarding/).toFixed(2)).toBe('500.00');
      // Each piece of a fee is rounded by itself.
      for (const name of [/Base/, /Seat/]) expectNear(busy.charged(name), calm.charged(name), story.length);
      expectNear(busy.discount('FIRST'), calm.discount('FIRST'), 4 * story.length);
    },
  );

  law(
    'a coupon takes off a month, however it is cut, what it would take off its sum',
    [
      any.catalogs,
      any.stories(['change', 'change', 'migrate', 'seats', 'seats', 'desks', 'invoice'], {
        code: undefined,
        isLater: false,
      }),
    ],
    async (catalog, story) => {
      const monthly = (card) => ({ ...card, billingCadence: card.billingCadence && 'P1M' });
      const plans = catalog.plans.map(({ key, phases, proRatingConfig }) =>
        planOf(key, { cadence: 'P1M', cards: phases.at(-1).rateCards.map(monthly), proRatingConfig }),
      );
      const coupon = { ...catalog.coupons[0], planKeys: undefined };
      const world = await subscribed(
        { ...catalog, plans, addons: any.addonsFor('P1M'), coupons: [coupon] },
        APRIL,
      );
      await live([world], story, 'P4D');
      await world.cancel({ isLater: true });
      await world.waitUntil(MAY);

      const whole = world.charged();
      const wanted = coupon.amountOff ?? whole.times(coupon.percentOff).dividedBy(100);
      expectNear(world.discount('FIRST'), Decimal.min(whole, wanted), coupon.amountOff ? 0 : story.length);
    },
  );

  law(
    'seats cost their price for the time that each was had, across changes and migrations',
    [
      any.seatCards('P1M'),
      any.starts,
      any.stories(['seats', 'seats', 'change', 'migrate', 'invoice'], { isLater: false }),
    ],
    async (card, start, story) => {
      const world = await subscribed(
        { plans: PLAN_KEYS.map((key) => planOf(key, { cadence: 'P1M', cards: [card] })) },
        start,
      );
      const had = [{ from: start, seats: TEAM.seats }];
      await live([world], story, 'P1M', (isMade, { move, seats, quantity }) => {
        if (isMade && move === 'seats') had.push({ from: world.now, seats: seats ?? quantity + 1 });
        if (isMade && move === 'change' && seats) had.push({ from: world.now, seats });
      });
      await world.cancel({});

      const periodsUntil = (time) => {
        let count = 0;
        while (addDuration(start, card.billingCadence, count + 1) <= time) count++;
        const [from, to] = [count, count + 1].map((each) => addDuration(start, card.billingCadence, each));
        return count + (time - from) / (to - from);
      };
      const periods = had.map(
        ({ from, seats }, index) =>
          seats * (periodsUntil(had[index + 1]?.from ?? world.now) - periodsUntil(from)),
      );
      expectNear(world.billed(), sum(periods.map(String)).times(card.price.amount), story.length + 1);
    },
  );

  const piece = fc.record({
    rates: fc.tuple(any.between(0, 9), any.between(0, 9)),
    minimum: any.between(0, 2000),
    maximum: any.between(2000, 6000),
    units: any.between(0, 900),
  });

  law(
    'at two prices, tiers go on, and minimums, caps and levels count by time',
    [piece, piece, any.between(1, 29), fc.constantFrom('SUM', 'MAX')],
    async (first, second, days, aggregation) => {
      fc.pre(first.maximum !== second.maximum);
      const plans = [first, second].map(({ rates, minimum, maximum }, index) => {
        const tiers = [{ upToAmount: 500, unitPrice: rates[0] }, { unitPrice: rates[1] }];
        const price = {
          type: 'tiered',
          mode: 'graduated',
          tiers,
          minimumAmount: minimum,
          maximumAmount: maximum,
        };
        return planOf(PLAN_KEYS[index], { cadence: 'P1M', cards: [tokens(price)] });
      });
      const world = await subscribed({ plans, aggregation }, APRIL);
      world.use(first.units);
      await world.waitUntil(APRIL + days * DAY);
      await world.change('b', { isOwn: false });
      world.use(second.units);
      await world.waitUntil(MAY);

      const cost = ({ rates }, units) =>
        Math.min(units, 500) * rates[0] + Math.max(units - 500, 0) * rates[1];
      const bounded = ({ minimum, maximum }, share, amount) =>
        Math.max(minimum * share, Math.min(maximum * share, amount));
      const [early, late] = [days / 30, 1 - days / 30];
      const amounts =
        aggregation === 'SUM'
          ? [cost(first, first.units), cost(second, first.units + second.units) - cost(second, first.units)]
          : [cost(first, first.units) * early, cost(second, Math.max(first.units, second.units)) * late];
      const expected = bounded(first, early, amounts[0]) + bounded(second, late, amounts[1]);
      expect(Math.abs(world.billed().toNumber() - expected)).toBeLessThan(0.021);
    },
  );

  law(
    'whatever happens, a run leaves nothing that rating all of history afresh would bill',
    [any.catalogs, any.starts, any.stories()],
    async (catalog, start, story) => {
      const world = await subscribed(catalog, start);
      await live([world], story, catalog.cadence);
      await world.waitUntil(world.now + waitOf({ wait: 1100 }, catalog.cadence));
      await world.bill(world.now);

      expect(await world.unbilled()).toEqual([]);
    },
  );
});

describe('no free lunch', () => {
  const ownMoves = any.stories(['change', 'change', 'cancel', 'subscribe', 'return'], OWN);

  law(
    'customers begin each opening phase of a plan once, and none while they pay',
    [any.catalogs, any.starts, ownMoves],
    async (catalog, start, story) => {
      const world = await subscribed(catalog, start);
      await live([world], story, 'P1M', (isMade, { move, isLater }, before) => {
        if (isMade && move === 'change' && !isLater && phaseAt(before, world.now).key !== 'trial')
          expect(phaseAt(world.current, world.now).key).toBe('paid');
      });

      const begun = world.contracts.flatMap((contract) =>
        datedPhases(contract)
          .filter(({ key, from, to }) => key !== 'paid' && from < Math.min(to, contract.endsAt ?? Infinity))
          .map(({ key }) => `${contract.plan.key} ${key}`),
      );
      expect(begun).toEqual([...new Set(begun)]);
    },
  );

  const quotas = fc.record({
    amount: any.between(1, 3000),
    units: any.between(1, 5000),
    proRatingConfig: any.proRatingConfigs,
  });

  law(
    'customers get one allowance a month, also by way of a weekly plan or of none',
    [quotas, quotas, fc.constantFrom('P1W', 'P1M'), fc.boolean(), any.starts, ownMoves],
    async (first, second, cadence, hasTokens, start, story) => {
      const monthly = ({ amount, units, proRatingConfig }, index) =>
        planOf(PLAN_KEYS[index], {
          cadence: 'P1M',
          proRatingConfig,
          cards: [fee(amount), tokens(null, { entitlementTemplate: allowance(units) })],
        });
      const small = tokens(null, { billingCadence: cadence, entitlementTemplate: allowance(1) });
      const detour = planOf('c', {
        cadence,
        cards: [fee(1, { billingCadence: cadence }), ...(hasTokens ? [small] : [])],
      });
      const world = await subscribed({ plans: [...[first, second].map(monthly), detour] }, start);
      let taken = 0;
      for (const step of story) {
        const units = world.current?.plan.key === 'c' ? 0 : world.balance();
        world.use(units);
        taken += units;
        await world.waitUntil(world.now + Math.ceil((waitOf(step, 'P1M') / 7) * 0.9));
        await make(world, step);
      }

      expect(taken).toBeLessThanOrEqual(Math.max(first.units, second.units));
    },
  );

  law(
    'a credit never exceeds the unspent share of the allowance, of which a month is a twelfth of a year',
    [
      quotas,
      fc.constantFrom(1, 3, 12),
      any.between(0, 11),
      any.between(1, 600),
      any.between(1, 100),
      any.starts,
      fc.constantFrom('cancel', 'change'),
    ],
    async ({ amount, units, proRatingConfig }, months, month, hours, percent, start, move) => {
      const cadence = `P${months}M`;
      const card = tokens(null, { entitlementTemplate: allowance(units * 100, { usagePeriod: 'P1M' }) });
      const plans = [
        planOf('a', { cadence, proRatingConfig, cards: [fee(amount, { billingCadence: cadence }), card] }),
        planOf('b', { cadence: 'P1M', cards: [fee(0)] }),
      ];
      const world = await subscribed({ plans }, start);
      const monthStart = addDuration(start, 'P1M', month % months);
      await world.waitUntil(monthStart);
      world.use(units * percent);
      await world.waitUntil(monthStart + hours * HOUR);
      await make(world, { move, planKey: 'b', ...OWN });

      const byTime = (world.now - start) / (addDuration(start, cadence) - start);
      const byQuota = ((month % months) + percent / 100) / months;
      const kept = proRatingConfig.enabled ? Math.max(byTime, byQuota) : 1;
      expect(Math.abs(world.billed().toNumber() - amount * kept)).toBeLessThan(0.0051);
    },
  );

  law(
    'packs that are spent cost what buying them outright does, however they are given back',
    [quotas, any.stories(['packs', 'packs', 'return', 'change'], { ...OWN, isLater: false })],
    async ({ amount, units, proRatingConfig }, story) => {
      const pack = tokens({ type: 'flat', amount: 15 }, { entitlementTemplate: allowance(1000) });
      const addons = [
        { key: 'pack', name: 'Pack', currency: 'USD', instanceType: 'multiple', rateCards: [pack] },
      ];
      const cards = [fee(amount), tokens(null, { entitlementTemplate: allowance(units) })];
      const plans = PLAN_KEYS.map((key) => ({
        ...planOf(key, { cadence: 'P1M', proRatingConfig, cards }),
        addons: [{ key: 'pack', fromPlanPhase: 'paid' }],
      }));
      const world = await subscribed({ plans, addons }, APRIL);
      let most = 0;
      for (const step of story) {
        if (step.move === 'packs') await world.setAddon('pack', step.quantity, step);
        else await make(world, step);
        most = Math.max(most, world.quantityOf('pack'));
        world.use(world.balance());
        await world.waitUntil(world.now + step.wait);
      }
      await world.cancel(OWN);

      expect(sum(world.events.map((event) => String(event.units))).toNumber()).toBe(units + most * 1000);
      expect(world.billed(/Tokens/).toNumber()).toBeGreaterThanOrEqual(most * 15 - 0.01);
      expect(world.billed(/Base/).toNumber()).toBeGreaterThanOrEqual(amount);
    },
  );

  law(
    'seats whose allowance is spent cost what buying them outright does, however they are given back',
    [quotas, any.stories(['seats', 'seats', 'return', 'change'], { ...OWN, isLater: false })],
    async ({ amount, units, proRatingConfig }, story) => {
      const cards = [seat(amount), tokens(null, { perSeat: true, entitlementTemplate: allowance(units) })];
      const plans = PLAN_KEYS.map((key) => planOf(key, { cadence: 'P1M', proRatingConfig, cards }));
      const world = await subscribed({ plans }, APRIL);
      let most = 0;
      for (const step of story) {
        await make(world, step);
        most = Math.max(most, world.seats);
        world.use(world.balance());
        await world.waitUntil(world.now + step.wait);
      }
      await world.cancel(OWN);

      expect(sum(world.events.map((event) => String(event.units))).toNumber()).toBe(most * units);
      // Seats that are added some seconds into the month are prorated.
      expect(world.billed().toNumber()).toBeGreaterThanOrEqual(most * amount - 0.01 - most * amount * 1e-5);
    },
  );

  law(
    'a coupon never takes off more than its value, nor in more periods than it has',
    [any.catalogs, any.starts, any.stories()],
    async (catalog, start, story) => {
      const world = await subscribed(catalog, start);
      await live([world], story, catalog.cadence);
      await world.waitUntil(world.now + waitOf({ wait: 3500 }, catalog.cadence));

      const entries = [...world.ledgers.values()].flatMap((ledger) => ledger.entries);
      for (const { code, duration, periods = 1, amountOff, percentOff } of catalog.coupons) {
        const byPeriod = groupBy(
          entries.filter(({ coupon }) => coupon?.code === code),
          ({ coupon }) => coupon.since,
        );
        if (duration !== 'forever') expect(byPeriod.size).toBeLessThanOrEqual(periods);
        for (const own of byPeriod.values()) {
          const most = amountOff ?? (sum(own.map(netOf)).toNumber() * percentOff + own.length) / 100;
          expect(sum(own.map(({ coupon }) => coupon.amount)).toNumber()).toBeLessThanOrEqual(Number(most));
        }
      }
    },
  );

  law(
    'an hour on a capped plan buys no more than the cap would',
    [any.between(1, 500), any.between(1, 5000), any.between(1, 700)],
    async (cap, units, hours) => {
      const plans = [
        planOf('a', { cadence: 'P1M', cards: [tokens({ type: 'unit', amount: 1, maximumAmount: cap })] }),
        planOf('b', { cadence: 'P1M', cards: [fee(0)] }),
      ];
      const [leaving, staying] = [await subscribed({ plans }, APRIL), await subscribed({ plans }, APRIL)];
      for (const world of [leaving, staying]) world.use(units);
      await leaving.waitUntil(APRIL + hours * HOUR);
      await leaving.change('b', OWN);
      for (const world of [leaving, staying]) await world.waitUntil(MAY);

      expect(leaving.billed().toFixed(2)).toBe(staying.billed().toFixed(2));
    },
  );
});

describe('a term is kept', () => {
  const laterMoves = any.stories(['change', 'migrate', 'desks', 'seats', 'coupon', 'cancel', 'subscribe'], {
    isLater: true,
  });

  law(
    'nothing that waits for the next cycle credits a fee',
    [any.catalogs, any.starts, laterMoves],
    async (catalog, start, story) => {
      const world = await subscribed(catalog, start);
      await live([world], story, catalog.cadence);
      await world.waitUntil(world.now + waitOf({ wait: 2500 }, catalog.cadence));

      expect(world.lines.filter((line) => line.name !== 'Tokens' && netOf(line).isNegative())).toEqual([]);
    },
  );

  const prepaid = fc.constantFrom('P1M', 'P3M', 'P1Y').chain((cadence) =>
    fc.record({
      cadence: fc.constant(cadence),
      cards: fc
        .tuple(any.feeCards(cadence, ['in_advance']), any.seatCards(cadence, ['in_advance']))
        .chain((cards) => fc.subarray(cards, { minLength: 1 })),
      proRatingConfig: any.proRatingConfigs,
    }),
  );

  law(
    'with the full period billed, no way out costs customers less than they had paid',
    [
      fc.tuple(prepaid, prepaid, prepaid),
      any.starts,
      any.stories(['change', 'change', 'seats', 'return'], { ...OWN, isLater: false }),
    ],
    async (terms, start, story) => {
      const plans = terms.map((each, index) => planOf(PLAN_KEYS[index], each));
      const world = await subscribed({ plans, billsFullPeriod: true }, start);
      const paid = world.billed().toNumber();
      await live([world], story, 'P1W');
      await world.cancel(OWN);

      const fees = Math.max(...terms.map(({ cards }) => cards.length));
      expect(world.billed().toNumber()).toBeGreaterThanOrEqual(paid - (fees * story.length) / 100);
    },
  );
});

describe('never more back than was paid', () => {
  law(
    'no charge is credited more, against any invoice, than that invoice charged after its coupon',
    [any.catalogs, any.starts, any.stories()],
    async (catalog, start, story) => {
      const world = await subscribed(catalog, start);
      await live([world], story, catalog.cadence);
      await world.cancel(OWN);

      const nets = [...world.ledgers.values()].flatMap(({ entries }) =>
        [...groupBy(entries, (entry) => entry.creditedInvoiceId ?? entry.invoiceId).values()].map((own) =>
          sum(own.map((entry) => netOf(entry).minus(entry.coupon?.amount ?? 0))),
        ),
      );
      expect(nets.filter((net) => net.lt(0))).toEqual([]);
    },
  );

  const monthly = fc.record({ amount: any.between(1, 3000), proRatingConfig: any.proRatingConfigs });

  law(
    'no month costs more than buying each of its plans outright',
    [
      fc.tuple(monthly, monthly, monthly),
      fc.boolean(),
      any.stories(['change', 'change', 'migrate', 'return'], { isLater: false }),
    ],
    async (terms, billsFullPeriod, story) => {
      const plans = terms.map(({ amount, proRatingConfig }, index) =>
        planOf(PLAN_KEYS[index], {
          cadence: 'P1M',
          proRatingConfig,
          cards: [
            fee(amount, { name: PLAN_KEYS[index] }),
            tokens(null, { entitlementTemplate: allowance(500 * (index + 1)) }),
          ],
        }),
      );
      const world = await subscribed({ plans, billsFullPeriod }, APRIL);
      await live([world], story, 'P4D');

      terms.forEach(({ amount }, index) =>
        expect(world.billed(new RegExp(`^${PLAN_KEYS[index]}$`)).toNumber()).toBeLessThanOrEqual(
          amount + story.length / 100,
        ),
      );
    },
  );
});

describe('what was bought stays bought', () => {
  const keeping = any.stories(['change', 'migrate', 'desks'], { keepAddons: true, isLater: false });

  law(
    'add-ons that are kept cost what they would have on the first plan',
    [any.catalogs, any.starts, keeping],
    async (catalog, start, story) => {
      const plans = catalog.plans.map((plan) => ({ ...plan, proRatingConfig: { enabled: true } }));
      const [busy, calm] = await Promise.all(
        [1, 2].map(() => subscribed({ ...catalog, plans, billsFullPeriod: false }, start)),
      );
      for (const world of [busy, calm]) await world.setAddon('desk', 3, OWN);
      for (const step of story) {
        for (const world of [busy, calm]) await world.waitUntil(world.now + waitOf(step, catalog.cadence));
        await make(busy, step);
        if (step.move === 'desks') await make(calm, step);
        expect(busy.quantityOf('desk')).toBe(calm.quantityOf('desk'));
      }
      await close([busy, calm], start, catalog.cadence);

      expect(busy.charged(/Desk/).minus(calm.charged(/Desk/)).abs().toNumber()).toBeLessThanOrEqual(
        (story.length + 2) / 100,
      );
    },
  );

  law(
    'a change or a migration keeps the seats, and a coupon that covers the new plan',
    [
      any.catalogs,
      any.starts,
      any.stories(['change', 'migrate', 'seats'], { isLater: false, seats: undefined, code: undefined }),
    ],
    async (catalog, start, story) => {
      const { percentOff, amountOff, currency, planKeys } = catalog.coupons[0];
      const coupons = [{ code: 'FIRST', duration: 'forever', percentOff, amountOff, currency, planKeys }];
      const world = await subscribed({ ...catalog, coupons }, start);
      let [seats, hasCoupon] = [world.seats, true];
      await live([world], story, catalog.cadence, (isMade, { move, quantity }) => {
        const { key, phases } = catalog.plans.find((plan) => plan.key === world.current.plan.key);
        if (isMade && move === 'seats') seats = quantity + 1;
        if (!phases.at(-1).rateCards.some(({ perSeat }) => perSeat)) seats = 1;
        hasCoupon &&= planKeys?.includes(key) ?? true;

        expect([world.seats, heldCoupon(world.current, world.now) !== null]).toEqual([seats, hasCoupon]);
      });
    },
  );

  law(
    'a change names all that it drops',
    [any.catalogs, any.starts, any.between(1, 4), any.between(0, 4), fc.boolean()],
    async (catalog, start, seats, most, keepAddons) => {
      const [a, b] = catalog.plans;
      const addons = most > 0 ? [{ ...b.addons[0], maxQuantity: most }] : [];
      const world = await subscribed({ ...catalog, plans: [a, { ...b, addons }] }, start);
      await world.setAddon('desk', seats, OWN);
      await world.waitUntil(start + DAY);
      await world.change('b', { ...OWN, keepAddons });

      const kept = keepAddons ? Math.min(seats, most) : 0;
      expect(world.quantityOf('desk')).toBe(kept);
      expect(droppedAddons(...world.contracts)).toEqual(
        kept < seats ? [{ key: 'desk', name: 'desk', quantity: seats - kept }] : [],
      );
    },
  );
});
