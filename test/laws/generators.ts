import fc from 'fast-check';
import { averageLength } from '../../platform/time/duration.js';
import { at, fee, phase, seat, tokens } from '../subscriptions/support.js';

/** LAWS_RUNS=<n> runs that many cases of each law, from a fresh seed. `cost` is how many cases one counts as. */
export function runs(cases, cost = 1) {
  const asked = Number(process.env.LAWS_RUNS);
  return asked ? { numRuns: Math.ceil(asked / cost) } : { numRuns: cases, seed: 20261221 };
}

export const TIMEOUT = process.env.LAWS_RUNS ? 0 : undefined;

export const between = (min, max) => fc.noBias(fc.integer({ min, max }));
const cents = (min, max) => between(min, max).map((count) => (count / 100).toFixed(2));
const sometimes = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });

export const starts = between(at('01-27'), at('02-03'));
export const cadences = fc.constantFrom('P1W', 'P1M', 'P1M', 'P3M', 'P1Y');
export const aggregations = fc.constantFrom('SUM', 'SUM', 'MAX', 'LATEST', 'UNIQUE_COUNT');

const commitments = { minimumAmount: sometimes(cents(1, 3000)), maximumAmount: sometimes(cents(3000, 9000)) };
const tier = (upToAmount) =>
  fc.record({
    upToAmount: fc.constant(upToAmount),
    flatPrice: sometimes(cents(0, 999)),
    unitPrice: cents(0, 40),
  });

export const usagePrices = fc.oneof(
  fc.record({ type: fc.constant('unit'), amount: cents(1, 40), ...commitments }),
  fc.record({ type: fc.constant('dynamic'), multiplier: cents(1, 30), ...commitments }),
  fc.record({
    type: fc.constant('package'),
    amount: cents(1, 999),
    quantityPerPackage: fc.constant(70),
    ...commitments,
  }),
  fc.record({
    type: fc.constant('tiered'),
    mode: fc.constantFrom('graduated', 'volume'),
    tiers: fc.tuple(tier(3), tier(400), tier(undefined)),
    ...commitments,
  }),
);

export const allowance = (issueAfterReset, fields) => ({ type: 'metered', issueAfterReset, ...fields });

/** Cadences that a card may have on a plan with this one. */
export const cardCadences = (cadence) =>
  fc.constantFrom(cadence, cadence, ...(cadence === 'P1W' ? ['P2W'] : ['P1M', 'P3M', 'P1Y']));

/** A priced card for usage, which includes some of it in one of the two ways, or none. */
export const usageCards = (cadence) =>
  fc
    .record({
      price: usagePrices,
      billingCadence: cardCadences(cadence),
      percentage: sometimes(between(1, 60)),
      included: fc.oneof(between(1, 4), between(100, 600)),
      way: fc.constantFrom('none', 'free units', 'overage'),
    })
    .map(({ price, billingCadence, percentage, included, way }) =>
      tokens(price, {
        billingCadence,
        discounts: { percentage, usage: way === 'free units' ? included : undefined },
        billsOverageOnly: way === 'overage',
        entitlementTemplate: way === 'none' ? undefined : allowance(included, { isSoftLimit: true }),
      }),
    );

export const feeCards = (cadence, terms = ['in_advance', 'in_advance', 'in_arrears']) =>
  fc
    .record({
      amount: cents(100, 30_000),
      billingCadence: cardCadences(cadence),
      paymentTerm: fc.constantFrom(...terms),
    })
    .map(({ amount, billingCadence, paymentTerm }) =>
      fee(0, { billingCadence, price: { type: 'flat', amount, paymentTerm } }),
    );

export const seatCards = (cadence, terms) =>
  feeCards(cadence, terms).map(({ billingCadence, price }) => seat(0, { billingCadence, price }));

export const CODES = ['FIRST', 'SECOND'];

const coupon = (code) =>
  fc
    .tuple(
      fc.oneof(
        fc.record({ percentOff: fc.oneof(between(1, 99), fc.constant(100)) }),
        fc.record({ amountOff: fc.oneof(cents(1, 2000), cents(1, 90_000)), currency: fc.constant('USD') }),
      ),
      fc.constantFrom({ duration: 'once' }, { duration: 'repeating', periods: 3 }, { duration: 'forever' }),
      fc.constantFrom(undefined, undefined, ['a', 'b']),
    )
    .map(([value, length, planKeys]) => ({ code, ...value, ...length, planKeys }));

export const coupons = fc.tuple(...CODES.map(coupon));

export const SETUP = fee(250, { key: 'setup', name: 'Setup', billingCadence: null });

export const proRatingConfigs = fc.record({
  enabled: fc.constantFrom(true, true, false),
  creditMode: fc.constantFrom('unused_time', 'time_or_quota'),
});

export const layouts = fc.constantFrom([], [], ['trial'], ['intro'], ['trial', 'intro']);

const OPENING_PHASES = {
  trial: () =>
    phase('trial', 'P10D', tokens(null, { billingCadence: undefined, entitlementTemplate: allowance(50) })),
  intro: (cards, cadence) =>
    phase(
      'intro',
      'P1M',
      fee(1, { billingCadence: cadence }),
      ...cards.filter(({ key }) => key === 'tokens'),
    ),
};

export function planOf(key, { cadence, cards, layout = [], proRatingConfig }) {
  const phases = [
    ...layout.map((name) => OPENING_PHASES[name](cards, cadence)),
    phase('paid', undefined, ...cards),
  ];
  const addons = ['desk', 'onboarding'].map((addon) => ({ key: addon, fromPlanPhase: phases[0].key }));
  return {
    key,
    name: key,
    currency: 'USD',
    billingCadence: cadence,
    selfService: true,
    proRatingConfig,
    addons,
    phases,
  };
}

export function addonsFor(cadence) {
  const addon = (key, instanceType, card) => ({
    key,
    name: key,
    currency: 'USD',
    instanceType,
    rateCards: [card],
  });
  return [
    addon('desk', 'multiple', fee(7.99, { key: 'desk', name: 'Desk', billingCadence: cadence })),
    addon('onboarding', 'single', fee(500, { key: 'onboarding', name: 'Onboarding', billingCadence: null })),
  ];
}

export const PLAN_KEYS = ['a', 'b', 'c'];

/** Three plans that need have nothing in common, with only what 0.1.0 sold. */
export const plainCatalogs = cadences.chain((main) => {
  const plans = (main === 'P1W' ? fc.constant(main) : fc.constantFrom(main, main, 'P1M', 'P1Y')).chain(
    (cadence) =>
      fc.record({
        cadence: fc.constant(cadence),
        cards: fc
          .tuple(feeCards(cadence), usageCards(cadence), fc.constant(SETUP))
          .chain((all) => fc.subarray(all, { minLength: 2 })),
        layout: layouts,
        proRatingConfig: proRatingConfigs,
      }),
  );
  return fc.record({
    cadence: fc.constant(main),
    plans: fc
      .tuple(plans, plans, plans)
      .map((all) => all.map((plan, index) => planOf(PLAN_KEYS[index], plan))),
    addons: fc.constant(addonsFor(main)),
    aggregation: aggregations,
    billsFullPeriod: fc.constantFrom(false, false, true),
  });
});

/** The plan with a fee for each seat once it is paid for, and perhaps with what it includes for each seat. */
const seated = (plan) =>
  fc.tuple(seatCards(plan.billingCadence), fc.boolean()).map(([card, includesPerSeat]) => ({
    ...plan,
    phases: plan.phases.map(({ rateCards, ...rest }) => ({
      ...rest,
      rateCards: [
        ...rateCards.map((each) =>
          includesPerSeat && each.entitlementTemplate ? { ...each, perSeat: true } : each,
        ),
        ...(rest.key === 'paid' ? [card] : []),
      ],
    })),
  }));

/** The same with coupons, and with seats in most plans. */
export const catalogs = plainCatalogs.chain((catalog) =>
  fc
    .record({
      plans: fc.tuple(...catalog.plans.map((plan) => fc.option(seated(plan), { nil: plan, freq: 5 }))),
      coupons,
    })
    .map((added) => ({ ...catalog, ...added })),
);

export const PLAIN_MOVES = [
  'change',
  'change',
  'migrate',
  'edit',
  'desks',
  'onboarding',
  'cancel',
  'subscribe',
  'subscribe',
  'invoice',
  'late',
];

const ALL_MOVES = [...PLAIN_MOVES, 'seats', 'seats', 'seats', 'coupon', 'uncoupon'];

/** Each step waits for some thousandths of a period, uses something, and makes a move. */
export function stories(moves = ALL_MOVES, fixed = {}) {
  const step = fc.record({
    wait: fc.oneof(between(1, 60), between(1, 700)),
    units: between(1, 400),
    move: fc.constantFrom(...moves),
    planKey: fc.constantFrom(...PLAN_KEYS),
    quantity: between(0, 4),
    isOwn: fc.boolean(),
    isLater: fc.constantFrom(false, false, false, true),
    keepAddons: fc.boolean(),
    seats: sometimes(between(1, 9)),
    code: sometimes(fc.constantFrom(...CODES)),
  });
  return fc.array(
    step.map((each) => ({ ...each, ...fixed })),
    { minLength: 1, maxLength: 10, size: 'max' },
  );
}

export const waitOf = ({ wait }, cadence) => Math.round((averageLength(cadence) * wait) / 1000);

export function make(world, step) {
  const { planKey, quantity } = step;
  return {
    change: () => world.change(planKey, step),
    migrate: () => world.migrate(step),
    edit: () => world.edit(planKey, 'tokens'),
    desks: () => world.setAddon('desk', quantity, step),
    seats: () => world.setSeats(step.seats ?? quantity + 1, step),
    coupon: () => world.redeem(step.code ?? CODES[0]),
    uncoupon: () => world.removeCoupon(),
    onboarding: () => world.setAddon('onboarding', quantity % 2, step),
    cancel: () => world.cancel(step),
    subscribe: () => world.subscribe(planKey, step),
    return: async () =>
      (await world.cancel({ isOwn: true })) && world.subscribe(planKey, { ...step, isOwn: true }),
    invoice: () => world.invoiceNow(),
    late: () =>
      world.use(step.units, Math.max(world.contracts[0].startsAt, world.now - step.wait * 3_600_000)),
  }[step.move]();
}
