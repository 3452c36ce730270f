import { unique } from '../../../../platform/collections.js';
import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import { usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import type { PeriodPart, RatedPeriod } from '../../../../platform/pricing/rating/lines.js';
import { ratePeriod } from '../../../../platform/pricing/rating/rate.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Accrual, Stretch } from './accruals.js';
import { clipped, hasLength, type Span } from './contract.js';

/** One customer's usage. */
export interface Meters {
  aggregationOf(featureKey: string): Aggregation | null;
  measure(featureKey: string, spans: readonly Span[]): Promise<Decimal[]>;
  /** How much of each span's usage no allowance or grant has covered, as of `through`. The spans are in order. */
  uncovered(featureKey: string, spans: readonly Span[], through: Instant): Promise<Decimal[]>;
}

export interface RatedUsage {
  quantity: Decimal;
  rated: RatedPeriod;
}

/** An accrual's usage, and where the part of it that is not free stands in the period's tiers. */
export interface Count {
  quantity: Decimal;
  free: Decimal;
  ranges: PeriodPart['ranges'];
  isLevel: boolean;
}

const ADDITIVE: readonly (Aggregation | null)[] = ['SUM', 'COUNT'];
/** Their units are spent. Those of other meters are a level, which is held. */
const SPENT: readonly (Aggregation | null)[] = [...ADDITIVE, 'UNIQUE_COUNT'];

/** What a count comes to. The minimum applies only to the whole period. */
export function rateUsage(
  accrual: Accrual,
  count: Count,
  skipMinimum: boolean,
  maximum?: Decimal,
): RatedUsage {
  const { contract, item } = accrual.first;
  const { quantity, free, ranges, isLevel } = count;
  const rated = ratePeriod({
    currency: contract.currency,
    price: item.price,
    discounts: { percentage: item.card.discounts.percentage, usage: free.toFixed() },
    quantity,
    skipMinimum,
    part: { share: accrual.share, shareBefore: accrual.shareBefore, ranges, isLevel },
    maximum,
  });
  return { quantity, rated };
}

/** Whether more usage can only ever cost more, so that part of a period is safe to bill. */
export function isProgressive({ first, featureKey }: Accrual, meters: Meters): boolean {
  const { price } = first.item;
  const isVolume = price.type === 'TIERED' && price.mode === 'VOLUME';
  return !isVolume && [...SPENT, 'MAX'].includes(meters.aggregationOf(featureKey));
}

/** Counts the accrual's usage before `until`. Grants count as of `now`. */
export async function countUsage(
  accrual: Accrual,
  meters: Meters,
  until: Instant,
  now: Instant,
): Promise<Count> {
  const stretches = accrual.stretches
    .map((each) => clipped(each, { from: -Infinity, to: until }))
    .filter(hasLength);
  const aggregation = meters.aggregationOf(accrual.featureKey);
  const count = ADDITIVE.includes(aggregation)
    ? await countAdditive(accrual, meters, stretches)
    : await countSoFar(accrual, meters, stretches, !SPENT.includes(aggregation));
  return accrual.first.item.card.billsOverageOnly
    ? onlyUncovered(accrual, meters, stretches, count, now)
    : count;
}

/** Each stretch may spend what its own free units leave after those spent before it. */
async function countAdditive(
  accrual: Accrual,
  meters: Meters,
  stretches: readonly Stretch[],
): Promise<Count> {
  const all = [...accrual.spentBefore.map((span) => ({ ...span, isOwn: false })), ...stretches];
  const used = await meters.measure(accrual.featureKey, all);
  const places = new Places();
  let [quantity, free, spent, usedSoFar] = [ZERO, ZERO, ZERO, ZERO];
  all.forEach((stretch, index) => {
    const units = used[index] ?? ZERO;
    const included = Decimal.max(ZERO, Decimal.min(new Decimal(stretch.quantity).minus(spent), units));
    spent = spent.plus(included);
    if (index < accrual.spentBefore.length) return;
    // What an earlier price gave for free has still filled the tiers of this one, beyond its own free units.
    if (stretch.isOwn && !all[index - 1]?.isOwn) places.skipTo(usedSoFar.minus(stretch.quantity));
    places.add(units.minus(included), stretch.isOwn);
    usedSoFar = usedSoFar.plus(units);
    if (stretch.isOwn) [quantity, free] = [quantity.plus(units), free.plus(included)];
  });
  return { quantity, free, ranges: places.ranges(), isLevel: false };
}

/** Distinct values and levels don't add up, so they are measured from the period's start. */
async function countSoFar(
  accrual: Accrual,
  meters: Meters,
  stretches: readonly Stretch[],
  isLevel: boolean,
): Promise<Count> {
  const own = stretches.filter(({ isOwn }) => isOwn);
  const most = Decimal.max(ZERO, ...own.map(({ quantity }) => quantity));
  // Otherwise a second with many seats would buy their free units for the whole period.
  const followsSeats =
    unique(accrual.charges.flatMap(({ parts }) => parts.map(({ seats }) => seats))).length > 1;
  const from = stretches[0]?.from ?? 0;
  const measured = isLevel ? own.slice(-1) : stretches;
  const sofar = await meters.measure(
    accrual.featureKey,
    measured.map(({ to }) => ({ from, to })),
  );
  if (isLevel) {
    const quantity = sofar[0] ?? ZERO;
    const free = followsSeats ? await freeOfLevel(accrual, meters, stretches, quantity) : most;
    return { quantity, free, ranges: [], isLevel };
  }

  const places = new Places();
  let [quantity, spent] = [ZERO, ZERO];
  stretches.forEach(({ isOwn, quantity: free }, index) => {
    const [before = ZERO, after = ZERO] = [sofar[index - 1], sofar[index]];
    const left = new Decimal(followsSeats ? free : most).minus(spent);
    const included = Decimal.max(ZERO, Decimal.min(left, after.minus(before)));
    spent = spent.plus(included);
    places.add(after.minus(before).minus(included), isOwn);
    if (isOwn) quantity = quantity.plus(after).minus(before);
  });
  return { quantity, free: quantity.minus(places.ownUnits), ranges: places.ranges(), isLevel };
}

/** A peak is billed for the most by which it stood above the free units of its time. Any other level has the last ones. */
async function freeOfLevel(
  { featureKey }: Accrual,
  meters: Meters,
  stretches: readonly Stretch[],
  level: Decimal,
): Promise<Decimal> {
  const own = stretches.filter(({ isOwn }) => isOwn);
  if (meters.aggregationOf(featureKey) !== 'MAX') return new Decimal(own.at(-1)?.quantity ?? 0);
  const peaks = await meters.measure(featureKey, stretches);
  const excesses = stretches.map(({ quantity, isOwn }, index) =>
    (peaks[index] ?? ZERO).minus(isOwn ? quantity : (own[0]?.quantity ?? 0)),
  );
  return Decimal.max(ZERO, level.minus(Decimal.max(ZERO, ...excesses)));
}

/** The balance says what was included, in place of free units. */
async function onlyUncovered(
  accrual: Accrual,
  meters: Meters,
  stretches: readonly Stretch[],
  { quantity, isLevel }: Count,
  now: Instant,
): Promise<Count> {
  const last = stretches.findLast(({ isOwn }) => isOwn);
  if (!last) return { quantity, free: quantity, ranges: [], isLevel };
  const { contract, item } = accrual.first;
  // A later grant pays off overage until the usage period ends. A level's is only that of its own time.
  const lastPeriod = periodAt(
    contract.anchor,
    usagePeriodOf(item.card, contract.billingCadence),
    last.to - 1,
  );
  const through = Math.max(last.to - 1, isLevel ? -Infinity : Math.min(now, lastPeriod.to - 1));
  const spans = isLevel ? [{ ...last, from: stretches[0]?.from ?? last.from }] : stretches;
  const uncovered = await meters.uncovered(accrual.featureKey, spans, through);
  const places = new Places();
  spans.forEach(({ isOwn }, index) => places.add(uncovered[index] ?? ZERO, isOwn));
  const all = Decimal.max(quantity, places.ownUnits);
  return { quantity: all, free: all.minus(places.ownUnits), ranges: places.ranges(), isLevel };
}

/** Numbers a period's billed units in order, and remembers which are the accrual's own. */
class Places {
  ownUnits = ZERO;
  private next = ZERO;
  private readonly own: { above: Decimal; upTo: Decimal }[] = [];

  skipTo(place: Decimal): void {
    this.next = Decimal.max(this.next, place);
  }

  /** Fewer than no units are a correction. */
  add(units: Decimal, isOwn: boolean): void {
    const latest = this.own.at(-1);
    const above = this.next;
    this.next = above.plus(units);
    if (!isOwn) return;
    this.ownUnits = this.ownUnits.plus(units);
    if (latest?.upTo.equals(above)) latest.upTo = this.next;
    else this.own.push({ above, upTo: this.next });
  }

  /** They hold `ownUnits` in all: what a correction takes beyond its own range comes off those before it. */
  ranges(): PeriodPart['ranges'] {
    let left = Decimal.max(ZERO, this.ownUnits);
    return this.own.map((range) => {
      const units = Decimal.max(ZERO, Decimal.min(left, range.upTo.minus(range.above)));
      const above = Decimal.max(ZERO, range.above);
      left = left.minus(units);
      return { above, upTo: above.plus(units) };
    });
  }
}
