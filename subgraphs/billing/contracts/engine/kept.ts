import { getOrCreate, groupBy } from '../../../../platform/collections.js';
import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { averageLength, type Duration, periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Charge, isInAdvance } from './charges.js';
import { clipped, type Contract, FOREVER, hasLength, type Span } from './contract.js';
import { type Fee, feesIn, type FeeStep, isProrated, stepsOf, worthFrom } from './fees.js';
import { type Item, itemsOf, withoutScheduled } from './items.js';
import { billingPeriodAt } from './periods.js';

// What an early end, fewer seats or a smaller add-on leaves owed although its time was not served.

const ONE = new Decimal(1);

/** A charge, and then those of the same fee that migrations have cut off it. */
type Pieces = readonly [Charge, ...Charge[]];

/** How much of one allowance is spent. */
export interface AllowanceUse {
  featureKey: string;
  /** The length of its usage period. */
  interval: Duration;
  /** From 0 to 1, of what the fee bought for the running usage period. */
  spent: Decimal;
  /** The subscriptions that migrations have cut off the same phase. Their fees bought it too. */
  earlier: readonly Contract[];
}

/** `after`, with all that `before` would have charged in its running billing period left owed. */
export function keepingAll(before: Contract, after: Contract, at: Instant): Contract {
  return withFloors(before, after, at, () => ZERO);
}

/** Like `keepingAll`, for the fees in advance alone. */
export function keepingPrepaid(before: Contract, after: Contract, at: Instant): Contract {
  return withFloors(before, after, at, ([{ item }]) => (isInAdvance(item.price) ? ZERO : ONE));
}

/** `after`, crediting no more of the fees that bought an allowance than its unspent share. */
export function keepingSpent(
  before: Contract,
  after: Contract,
  at: Instant,
  uses: readonly AllowanceUse[],
): Contract {
  if (uses.length === 0) return after;
  const buyers = uses.map((use) => ({
    use,
    stepsIn: stepsUnder((each) => partThatBought(each, use.featureKey)),
  }));
  const creditableOf = (pieces: Pieces): Decimal => {
    const shares = buyers.map(({ use, stepsIn }) => {
      const whole = weigh(allSteps(pieces), before.anchor, at, use);
      const bought = weigh(stepsIn(pieces), before.anchor, at, use);
      // The rest of a merged fee, such as seats, is credited by time.
      const creditable = bought.unspent.plus(whole.unserved).minus(bought.unserved);
      return bought.all.isZero() ? ONE : creditable.dividedBy(whole.all);
    });
    return Decimal.min(...shares);
  };
  return withFloors(before, after, at, creditableOf, uses[0]?.earlier);
}

/** The same for some seats, or some of an add-on. `without` gives a contract as it would be had that part never been bought. */
export function keepingSpentPart(
  before: Contract,
  after: Contract,
  without: (contract: Contract) => Contract,
  at: Instant,
  uses: readonly AllowanceUse[],
): Contract {
  if (uses.length === 0) return after;
  const stepsIn = stepsUnder(without);
  const creditableOf = (pieces: Pieces): Decimal => {
    const shares = uses.map((use) => {
      const whole = weigh(allSteps(pieces), before.anchor, at, use);
      const rest = weigh(stepsIn(pieces), before.anchor, at, use);
      return whole.all.isZero() ? ONE : whole.unspent.minus(rest.unspent).dividedBy(whole.all);
    });
    return Decimal.min(...shares);
  };
  // The rest goes on. Its later usage periods have not been spent, so they can still be given back.
  const through = Math.max(...uses.map(({ interval }) => periodAt(before.anchor, interval, at).to));
  return withFloors(before, after, at, creditableOf, uses[0]?.earlier, through);
}

/** Seats come and go at will, so their free units limit a credit as an allowance does. */
export function freeUnitsOfSeats({ perSeat, discounts }: RateCard): Decimal {
  return new Decimal((perSeat && discounts.usage) || 0);
}

/** The contract with only the plan, and the add-ons, that have an allowance of the feature. */
function partThatBought(contract: Contract, featureKey: string): Contract {
  const grants = (card: RateCard): boolean => {
    const template = card.entitlementTemplate;
    const granted = (template?.type === 'METERED' && template.issueAfterReset) || 0;
    return card.featureKey === featureKey && freeUnitsOfSeats(card).plus(granted).gt(0);
  };
  return {
    ...contract,
    phases: contract.phases.map((phase) =>
      phase.items.some(({ card }) => grants(card)) ? phase : { ...phase, items: [] },
    ),
    addons: contract.addons.filter(({ addon }) => addon.rateCards.some(grants)),
  };
}

function allSteps(pieces: Pieces): FeeStep[] {
  return pieces.flatMap(({ parts }) => stepsOf(parts));
}

/** What a fee would be if each contract were only this part of itself. */
function stepsUnder(partOf: (contract: Contract) => Contract): (pieces: Pieces) => FeeStep[] {
  const items = new Map<Contract, readonly Item[]>();
  return (pieces) =>
    pieces.flatMap((charge) =>
      getOrCreate(items, charge.contract, () => itemsOf(partOf(charge.contract)))
        .filter(({ card }) => card.key === charge.item.card.key)
        .flatMap(({ card: { price }, from, to }) =>
          price?.type === 'FLAT' ? clipped({ from, to, amount: price.amount }, charge) : [],
        ),
    );
}

/** Counts time in usage periods, so that each month's allowance is a twelfth of a yearly fee. */
function weigh(
  steps: readonly FeeStep[],
  anchor: Instant,
  at: Instant,
  { interval, spent }: AllowanceUse,
): { all: Decimal; unserved: Decimal; unspent: Decimal } {
  const periodsUntil = (instant: Instant): Decimal => {
    const { from, to } = periodAt(anchor, interval, instant);
    return new Decimal(instant - from)
      .dividedBy(to - from)
      .plus(Math.round((from - anchor) / averageLength(interval)));
  };
  const within = (bounds: Span): Decimal =>
    sum(
      steps
        .map((step) => clipped(step, bounds))
        .filter(hasLength)
        .map(({ from, to, amount }) => periodsUntil(to).minus(periodsUntil(from)).times(amount)),
    );
  const running = periodAt(anchor, interval, at);
  const later = within({ from: running.to, to: FOREVER });
  return {
    all: within({ from: -Infinity, to: FOREVER }),
    unserved: within({ from: at, to: FOREVER }),
    unspent: within(running).times(ONE.minus(spent)).plus(later),
  };
}

/** `creditableOf` gives the most that may be given back of a fee, as a share of it. */
function withFloors(
  before: Contract,
  after: Contract,
  at: Instant,
  creditableOf: (pieces: Pieces) => Decimal,
  earlier: readonly Contract[] = [],
  through = FOREVER,
): Contract {
  const window = { from: at, to: billingPeriodAt(before, at).to };
  const feesAfter = new Map(feesIn(after, window).fees.map((fee) => [fee.chargeId, fee]));
  const floors = new Map(after.floors.map((floor) => [floor.chargeId, floor]));
  const cutOff = groupBy(
    earlier.flatMap((each) => feesIn(each, window).fees),
    ({ fee }) => fee,
  );
  // A quantity that was only scheduled has not been charged.
  for (const { charge, ...fee } of feesIn(withoutScheduled(before, at), window).fees) {
    if (!charge || (charge.from > at && !isInAdvance(charge.item.price))) continue;
    const others: Fee[] = cutOff.get(fee.fee) ?? [];
    const pieces: Pieces = [charge, ...others.flatMap((other) => other.charge ?? [])];
    // A one-time fee has no time to give back, even if its item lasted for none.
    const share = fee.cycleEnd === FOREVER ? ZERO : creditableOf(pieces);
    // Nor has what an earlier floor added.
    const worth = sum(pieces.map((piece) => worthFrom(piece, piece.from)));
    const creditable = share.times(Decimal.min(sum([fee, ...others].map(({ amount }) => amount)), worth));
    const amount = roundToSubunit(creditable.negated().plus(fee.amount), before.currency);
    const { amount: owed = 0, charge: rest } = feesAfter.get(fee.chargeId) ?? {};
    if (amount.lte(owed)) continue;
    const floor =
      rest && isProrated(rest) && through < rest.to
        ? { amount: amount.minus(worthFrom(rest, through)).toFixed(), through }
        : { amount: amount.toFixed() };
    floors.set(fee.chargeId, { ...fee, ...floor });
  }
  return { ...after, floors: [...floors.values()] };
}
