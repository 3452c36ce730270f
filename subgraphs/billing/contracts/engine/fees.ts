import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import type { RatedPeriod } from '../../../../platform/pricing/rating/lines.js';
import { ratePeriod } from '../../../../platform/pricing/rating/rate.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { type Charge, chargesIn, type PricedItem } from './charges.js';
import {
  clipped,
  type Contract,
  type Floor,
  FOREVER,
  hasLength,
  type Prepayment,
  type Span,
} from './contract.js';

/** A stretch of time at one flat amount for the whole cycle. */
export interface FeeStep extends Span {
  amount: DecimalText;
  /** How many seats the amount is for, if it is per seat. */
  seats?: number;
}

export function stepsOf(parts: readonly PricedItem[]): FeeStep[] {
  return parts.flatMap(({ from, to, price, seats, ownCard }) =>
    price.type === 'FLAT'
      ? [{ from, to, amount: price.amount, ...(seats !== null && ownCard?.price && { seats }) }]
      : [],
  );
}

/** What one flat price comes to in one period. */
export interface Fee extends Floor {
  /** Absent where a change took the item away as it began, and only its floor is left. */
  charge?: Charge;
}

export interface Fees {
  fees: Fee[];
  /** What is left for later subscriptions. */
  prepayments: Prepayment[];
}

/**
 * The fees of a window, as the contract stands. A fee is its time served, less what the same fee was
 * already charged for that time, and at least its floor. So leaving a fee and coming back never doubles it.
 */
export function feesIn(contract: Contract, window: Span, charges = chargesIn(contract, window)): Fees {
  const prepaid = new Map(contract.prepayments.map((prepayment) => [prepayment.fee, prepayment]));
  const latest = new Map<string, Charge>();
  const fees = floorsAndCharges(contract, window, charges).map(({ through, ...floor }): Fee => {
    const { fee, cycleEnd, charge } = floor;
    let credit = new Decimal(prepaid.get(fee)?.amount ?? 0);
    let owed = new Decimal(floor.amount);
    let served = ZERO;
    if (charge) {
      // A plan's own one-time fee is once in each phase that lists it. An add-on's is once in all.
      const before = latest.get(fee)?.item;
      if (before && cycleEnd === FOREVER && before.phase.key !== charge.item.phase.key)
        credit = Decimal.max(ZERO, credit.minus(flatAmountOf(before.ownCard)));
      latest.set(fee, charge);

      if (through !== undefined) owed = Decimal.max(ZERO, owed.plus(worthFrom(charge, through)));
      const worth = worthFrom(charge, charge.from);
      const covered = charge.from < contract.pooledFrom ? ZERO : credit;
      const kept = worthOf(charge, charge.uncutParts).times(contract.keptShare ?? 0);
      owed = Decimal.max(owed, worth.minus(covered), roundToSubunit(kept, contract.currency));
      if (isProrated(charge)) served = worth;
    }
    prepaid.set(fee, { fee, cycleEnd, amount: Decimal.max(ZERO, credit.plus(owed).minus(served)).toFixed() });
    return { ...floor, amount: owed.toFixed() };
  });
  return { fees, prepayments: [...prepaid.values()].filter(({ amount }) => amount !== '0') };
}

/** In order of time, each with the amount of its floor. */
function floorsAndCharges(contract: Contract, window: Span, charges: readonly Charge[]): Fee[] {
  const floors = new Map(contract.floors.map((floor) => [floor.chargeId, floor]));
  const fees = charges
    .filter(({ item }) => item.price.type === 'FLAT')
    .map((charge): Fee => {
      const { id, item, from, cycle } = charge;
      const { amount = '0', through } = floors.get(id) ?? {};
      floors.delete(id);
      return {
        chargeId: id,
        fee: nameOf(charge),
        card: item.card,
        from,
        cycleEnd: cycle.to,
        amount,
        through,
        charge,
      };
    });
  const alone = [...floors.values()].filter(({ cycleEnd }) => cycleEnd > window.from);
  return [...alone, ...fees].sort((left, right) => left.from - right.from);
}

/** A one-time fee, or an add-on's, is the same under any plan. */
function nameOf({ contract, item: { card, phase, ownCard }, cycle }: Charge): string {
  if (cycle.to === FOREVER) return card.key;
  const owner = ownCard ? [contract.plan?.key ?? contract.name, phase.key] : [];
  return JSON.stringify([...owner, card.key, cycle.from, cycle.to]);
}

export function isProrated({ contract, cycle }: Charge): boolean {
  return contract.proRatingConfig.enabled && cycle.to !== FOREVER;
}

/** What the charge's time from an instant on is worth. */
export function worthFrom(charge: Charge, from: Instant): Decimal {
  const parts = charge.parts.map((part) => clipped(part, { from, to: FOREVER })).filter(hasLength);
  return roundToSubunit(worthOf(charge, parts), charge.contract.currency);
}

function worthOf(charge: Charge, parts: readonly PricedItem[]): Decimal {
  const steps = stepsOf(parts);
  if (!isProrated(charge)) return Decimal.max(ZERO, ...steps.map(({ amount }) => amount));
  const weighted = steps.map(({ from, to, amount }) => new Decimal(amount).times(to - from));
  return sum(weighted).dividedBy(charge.cycle.to - charge.cycle.from);
}

/** The fee as it last stood while an earlier subscription had paid for all of it, so that nothing was billed. */
export function stepsPrepaid({ fee, charge, amount }: Fee): FeeStep[] {
  const prepayment = charge?.contract.prepayments.find((each) => each.fee === fee);
  if (!charge || !prepayment || amount === '0' || charge.cycle.to === FOREVER) return [];
  let covered: PricedItem[] = [];
  for (const [index, part] of charge.parts.slice(0, -1).entries()) {
    const parts = [...charge.parts.slice(0, index), { ...part, to: charge.to }];
    if (roundToSubunit(worthOf(charge, parts), charge.contract.currency).gt(prepayment.amount)) break;
    covered = parts;
  }
  return stepsOf(covered);
}

function flatAmountOf(card: RateCard | null): DecimalText {
  return card?.price?.type === 'FLAT' ? card.price.amount : '0';
}

/** A fee with its card's discount. */
export function rateFee({ amount, card }: Pick<Fee, 'amount' | 'card'>, currency: string): RatedPeriod {
  const price = { type: 'FLAT', amount, paymentTerm: 'IN_ADVANCE' } as const;
  return ratePeriod({ currency, price, discounts: card.discounts, quantity: '1' });
}

/** The first instant at which a fee is no longer what was billed, if there is one. */
export function firstDifference(billed: readonly FeeStep[], present: readonly FeeStep[]): Instant | null {
  for (const [index, was] of billed.entries()) {
    const is = present[index];
    if (is?.from !== was.from || is.amount !== was.amount) return was.from;
    if (is.to !== was.to) return Math.min(is.to, was.to);
  }
  return present[billed.length]?.from ?? null;
}
