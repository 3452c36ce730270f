import { Decimal, type DecimalText, sum, ZERO } from '../../../../platform/money/decimal.js';
import { roundToSubunit } from '../../../../platform/money/money.js';
import type { RatedPeriod } from '../../../../platform/pricing/rating/lines.js';
import { ratePeriod } from '../../../../platform/pricing/rating/rate.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Charge, PricedItem } from './charges.js';
import { type Contract, FOREVER, type Span } from './contract.js';

/** A stretch of time at one flat amount for the whole cycle. */
export interface FeeStep extends Span {
  amount: DecimalText;
}

export function stepsOf(parts: readonly PricedItem[]): FeeStep[] {
  return parts.flatMap(({ from, to, price }) =>
    price.type === 'FLAT' ? [{ from, to, amount: price.amount }] : [],
  );
}

/** What a flat fee comes to for its period, as the contract stands. */
export function rateFee(contract: Contract, charge: Charge): RatedPeriod {
  const { currency, proRatingConfig, keptShare } = contract;
  const { cycle } = charge;
  const worthOf = (parts: readonly PricedItem[]): Decimal => {
    const steps = stepsOf(parts);
    if (!proRatingConfig.enabled || cycle.to === FOREVER)
      return Decimal.max(ZERO, ...steps.map(({ amount }) => amount));
    const weighted = steps.map(({ from, to, amount }) => new Decimal(amount).times(to - from));
    return sum(weighted).dividedBy(cycle.to - cycle.from);
  };
  const owed = Decimal.max(worthOf(charge.parts), worthOf(charge.uncutParts).times(keptShare ?? 0));
  return ratePeriod({
    currency,
    price: { type: 'FLAT', amount: roundToSubunit(owed, currency).toFixed(), paymentTerm: 'IN_ADVANCE' },
    discounts: charge.item.card.discounts,
    quantity: '1',
  });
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
