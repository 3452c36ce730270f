import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import type { Aggregation } from '../../../../platform/pricing/meters.js';
import type { RatedPeriod } from '../../../../platform/pricing/rating/lines.js';
import { ratePeriod } from '../../../../platform/pricing/rating/rate.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Charge, chargesIn } from './charges.js';
import { clipped, type Contract, type FreeUnits, hasLength, holds, type Span } from './contract.js';
import { billingPeriodAt, phaseAt } from './periods.js';

/** One customer's usage. */
export interface Meters {
  aggregationOf(featureKey: string): Aggregation | null;
  measure(featureKey: string, spans: readonly Span[]): Promise<Decimal[]>;
}

export interface RatedUsage {
  quantity: Decimal;
  rated: RatedPeriod;
}

/** Their units are spent. Those of other meters are a level, which a change of plan does not use up. */
const ADDITIVE: readonly (Aggregation | null)[] = ['SUM', 'COUNT'];
const CUMULATIVE: readonly (Aggregation | null)[] = [...ADDITIVE, 'MAX', 'UNIQUE_COUNT'];

/** What a charge's usage before `until` comes to. The minimum applies only to the whole period. */
export async function rateUsage(
  contract: Contract,
  charge: Charge,
  meters: Meters,
  until: Instant = charge.to,
): Promise<RatedUsage> {
  const { price, card } = charge.item;
  const sofar = { from: charge.from, to: Math.min(until, charge.to) };
  const { featureKey, spans } = freeUnitsOf(charge);
  const own = spans.map((span) => clipped(span, sofar)).filter(hasLength);

  let quantity: Decimal;
  let free: Decimal;
  if (ADDITIVE.includes(meters.aggregationOf(featureKey))) {
    const earlier = unitsBefore(contract, charge).flatMap((units) => units.spans);
    const used = await meters.measure(featureKey, [...earlier, ...own]);
    quantity = sum(used.slice(earlier.length));
    free = freeUnitsSpent([...earlier, ...own], used).minus(freeUnitsSpent(earlier, used));
  } else {
    quantity = sum(await meters.measure(featureKey, [sofar]));
    free = Decimal.max(ZERO, ...own.map((span) => span.quantity));
  }

  const rated = ratePeriod({
    currency: contract.currency,
    price,
    discounts: { percentage: card.discounts.percentage, usage: free.toFixed() },
    quantity,
    skipMinimum: until < charge.to,
  });
  return { quantity, rated };
}

/** Whether more usage can only ever cost more, so that part of a period is safe to bill. */
export function isProgressive(charge: Charge, meters: Meters): boolean {
  const { price } = charge.item;
  const isVolume = price.type === 'TIERED' && price.mode === 'VOLUME';
  return price.type !== 'FLAT' && !isVolume && CUMULATIVE.includes(meters.aggregationOf(featureOf(charge)));
}

/** What a subscription that has ended hands on to the one that replaces it. */
export function unitsLeftBy(ended: Contract, at: Instant): FreeUnits[] {
  const isFirstPeriod = billingPeriodAt({ ...ended, endsAt: null }, at).from === ended.startsAt;
  return runningUnits(ended, at, isFirstPeriod);
}

function unitsBefore(contract: Contract, charge: Charge): FreeUnits[] {
  const isFirstCycle = holds(charge.cycle, contract.startsAt) && charge.item.phase.from === contract.startsAt;
  // Later cycles begin with nothing spent.
  if (!isFirstCycle && charge.from === charge.cycle.from) return [];
  return runningUnits(contract, charge.from, isFirstCycle).filter(
    ({ featureKey }) => featureKey === featureOf(charge),
  );
}

/** The free units of this phase's charges that have ended by `at`, in periods that have not. */
function runningUnits(contract: Contract, at: Instant, withInherited: boolean): FreeUnits[] {
  const phase = phaseAt(contract, at);
  const own = chargesIn(contract, { from: at, to: at })
    .filter(({ item, to }) => item.price.type !== 'FLAT' && item.phase.key === phase.key && to <= at)
    .map(freeUnitsOf);
  return [...(withInherited ? contract.inheritedUnits : []), ...own].filter(
    ({ cycleEnd, spans }) => cycleEnd > at && spans.some(({ quantity }) => quantity !== '0'),
  );
}

/** Each span may spend what its own free units leave after those spent before it. */
function freeUnitsSpent(spans: FreeUnits['spans'], used: readonly Decimal[]): Decimal {
  return spans.reduce((spent, { quantity }, index) => {
    const left = new Decimal(quantity).minus(spent);
    return spent.plus(Decimal.max(ZERO, Decimal.min(left, used[index] ?? ZERO)));
  }, ZERO);
}

function freeUnitsOf(charge: Charge): FreeUnits {
  return {
    featureKey: featureOf(charge),
    cycleEnd: charge.cycle.to,
    spans: charge.parts.map(({ from, to, card }) => ({ from, to, quantity: card.discounts.usage ?? '0' })),
  };
}

function featureOf({ item }: Charge): string {
  return item.card.featureKey ?? item.card.key;
}
