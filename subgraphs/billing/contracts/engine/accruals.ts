import { compare, groupBy } from '../../../../platform/collections.js';
import { isJsonObject } from '../../../../platform/json.js';
import { Decimal, type DecimalText } from '../../../../platform/money/decimal.js';
import { hasUsagePrice, type RateCard, usagePeriodOf } from '../../../../platform/pricing/rate-cards.js';
import { periodAt } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Charge, chargesIn } from './charges.js';
import { clipped, type Contract, endOf, type FreeUnits, hasLength, holds, type Span } from './contract.js';
import { itemsOf } from './items.js';
import { datedPhases } from './periods.js';

/**
 * All of one period's usage of a feature that has one price, in however many items and subscriptions.
 * It is priced as a whole, so the period owns the tiers, the free units, the minimum and the maximum.
 */
export interface Accrual {
  /** That of its first charge. */
  id: string;
  /** The same for the accruals of other prices in its period. */
  periodId: string;
  featureKey: string;
  first: Charge;
  /** In order of time. */
  charges: Charge[];
  /** Its share of the period's time, and the share that had passed when it began. */
  share: Decimal;
  shareBefore: Decimal;
  /** All the time that the feature has had an item in the period, at any price or none, in order. */
  stretches: Stretch[];
  /** Earlier stretches that 0.1.0 billed apart. They have used up free units, and nothing else. */
  spentBefore: FreeUnits['spans'];
  /** When the period's last subscription stops having a part in it. */
  closesAt: Instant;
  /** Whether the customer's own doing cut the period. */
  isCutByCustomer: boolean;
}

/** A time with one number of free units. Where usage has no price, the allowance stands for them. */
export interface Stretch extends Span {
  quantity: DecimalText;
  /** Whether it is one of the accrual's own. */
  isOwn: boolean;
}

/** The time that one subscription spent in one phase. */
interface Stint extends Span {
  contract: Contract;
  phaseKey: string;
  /** The stints that go on with each other's periods, this one included. A new phase begins a new sequence. */
  sequence: Stint[];
}

/** Gathers one customer's usage charges into accruals. The contracts are in order of time. */
export function accrualsOf(contracts: readonly Contract[], charges: readonly Charge[]): Accrual[] {
  const stints = stintsOf(contracts);
  const sequenceOf = ({ contract, item }: Charge): Stint[] =>
    stints.find((stint) => stint.contract === contract && stint.phaseKey === item.phase.key)?.sequence ?? [];

  return [...groupBy(charges, sequenceOf)].flatMap(([sequence, ofSequence]) =>
    [...groupBy(ofSequence, featureOf).values()].flatMap((ofFeature) => {
      const inOrder = ofFeature.toSorted((left, right) => left.from - right.from);
      let origin: Charge | undefined;
      const placed = inOrder.map((charge) => {
        if (charge.from < charge.contract.pooledFrom) origin = charge;
        const own = origin && origin.from >= charge.cycle.from ? origin : undefined;
        const opening = sequence.find(({ to }) => to > charge.cycle.from)?.from ?? charge.from;
        const from = own?.from ?? Math.max(opening, charge.cycle.from);
        return { charge, from, origin: own, periodId: `${featureOf(charge)} ${from} ${charge.cycle.to}` };
      });
      return [
        ...groupBy(placed, ({ periodId, charge }) => `${periodId} ${priceOf(charge)}`).values(),
      ].flatMap(([head, ...rest]) => {
        if (!head) return [];
        const own = [head.charge, ...rest.map(({ charge }) => charge)];
        return accrualOf({ ...head, charges: own, sequence });
      });
    }),
  );
}

interface Placed {
  periodId: string;
  /** When the period began. */
  from: Instant;
  /** The charge that it began with, if 0.1.0 had begun that one. */
  origin: Charge | undefined;
  charge: Charge;
  charges: Charge[];
  sequence: readonly Stint[];
}

function accrualOf(placed: Placed): Accrual {
  const { periodId, from, origin, charge: first, charges, sequence } = placed;
  const last = charges.at(-1) ?? first;
  const wasCutApart = last.to < last.contract.pooledFrom && last.to < endOf(last.contract);
  const to = wasCutApart ? last.to : Math.min(last.cycle.to, last.item.phase.to);
  // Leaving early lowers no minimum, so time with no subscription counts for the one before it.
  const countedUntil = (charge: Charge): Instant => {
    if (charge.to < endOf(charge.contract)) return charge.to;
    if (charge === last && charge.contract.keepsPeriod) return to;
    return Math.min(to, sequence.find((stint) => stint.from >= charge.to)?.from ?? to);
  };
  const time = charges.reduce((total, charge) => total + countedUntil(charge) - charge.from, 0);
  const within = sequence.filter((stint) => stint.to > from && stint.from < to);
  return {
    id: first.id,
    periodId,
    featureKey: featureOf(first),
    first,
    charges,
    share: new Decimal(time).dividedBy(to - from),
    shareBefore: new Decimal(first.from - from).dividedBy(to - from),
    stretches: stretchesOf(placed, last.to),
    spentBefore: origin ? unitsBefore(origin).flatMap(({ spans }) => spans) : [],
    closesAt: Math.min(to, within.at(-1)?.to ?? to),
    isCutByCustomer: within.slice(1).some(({ contract }) => contract.isOwnChoice),
  };
}

function stretchesOf({ from, origin, charge: first, charges, sequence }: Placed, to: Instant): Stretch[] {
  const own = charges.flatMap(({ parts }) =>
    parts.map((part) => ({
      from: part.from,
      to: part.to,
      quantity: part.card.discounts.usage ?? '0',
      isOwn: true,
    })),
  );
  const others = sequence.flatMap((stint) =>
    itemsOf(stint.contract)
      .filter(({ card }) => card.featureKey === featureOf(first))
      .map((item) => clipped(item, stint))
      .filter((item) => hasLength(item) && item.to > from && item.from < to)
      .filter((item) => !own.some((part) => part.from < item.to && item.from < part.to))
      .map((item) => {
        // Of an item with another cadence, only the period that the accrual cut short counts.
        const { anchor, billingCadence } = stint.contract;
        const cadence = hasUsagePrice(item.card) ? item.card.billingCadence : null;
        const running = periodAt(anchor, cadence ?? usagePeriodOf(item.card, billingCadence), first.from);
        const start = Math.max(item.from, running.from, origin?.from ?? -Infinity);
        return { from: start, to: item.to, quantity: includedIn(item.card), isOwn: false };
      }),
  );
  return [...own, ...others].filter(hasLength).sort((left, right) => left.from - right.from);
}

function includedIn(card: RateCard): DecimalText {
  const template = card.entitlementTemplate;
  if (hasUsagePrice(card) && !card.billsOverageOnly) return card.discounts.usage ?? '0';
  return (template?.type === 'METERED' ? template.issueAfterReset : null) ?? '0';
}

function stintsOf(contracts: readonly Contract[]): Stint[] {
  let sequence: Stint[] = [];
  return contracts.flatMap((contract) => {
    if (contract.shares === null) sequence = [];
    return datedPhases(contract)
      .map((phase) => clipped(phase, { from: contract.startsAt, to: endOf(contract) }))
      .filter(hasLength)
      .map(({ from, to, key }) => {
        if (from > contract.startsAt) sequence = [];
        const stint = { from, to, contract, phaseKey: key, sequence };
        sequence.push(stint);
        return stint;
      });
  });
}

/** Equal for charges that price usage alike. Free units may differ. */
function priceOf({ item: { price, card }, contract }: Charge): string {
  const terms = [contract.currency, price, card.discounts.percentage, card.billsOverageOnly ?? false];
  return JSON.stringify(terms, (_, value: unknown) =>
    isJsonObject(value) ? Object.entries(value).sort(([left], [right]) => compare(left, right)) : value,
  );
}

function featureOf({ item }: Charge): string {
  return item.card.featureKey ?? item.card.key;
}

/** The free units that 0.1.0 carried into a charge: from earlier subscriptions, and from its phase's earlier items. */
function unitsBefore(charge: Charge): FreeUnits[] {
  const { contract, cycle, item, from } = charge;
  const isFirstCycle = holds(cycle, contract.startsAt) && item.phase.from === contract.startsAt;
  if (!isFirstCycle && from === cycle.from) return [];
  const own = chargesIn(contract, { from, to: from })
    .filter(
      (other) =>
        other.item.price.type !== 'FLAT' && other.item.phase.key === item.phase.key && other.to <= from,
    )
    .map((other) => ({
      featureKey: featureOf(other),
      cycleEnd: other.cycle.to,
      spans: other.parts.map((part) => ({
        from: part.from,
        to: part.to,
        quantity: part.card.discounts.usage ?? '0',
      })),
    }));
  return [...((isFirstCycle && contract.inheritedUnits) || []), ...own].filter(
    (units) => units.featureKey === featureOf(charge) && units.cycleEnd > from,
  );
}
