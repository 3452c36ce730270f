import { Decimal, sum, ZERO } from '../../../../platform/money/decimal.js';
import { addDuration, averageLength, DAY } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { chargesIn, isInAdvance } from './charges.js';
import { type Contract, FOREVER, holds } from './contract.js';
import { feesIn, rateFee } from './fees.js';
import { itemsOf } from './items.js';
import { keepingAll } from './kept.js';
import { billingPeriodAt, isFree } from './periods.js';

const LONGEST_TERM = 'P10Y';

/**
 * The first end of a billing period at which nothing that was paid in advance is left, so that ending there
 * credits nothing. With `cardKeys`, only those fees count.
 */
export function termEnd(contract: Contract, now: Instant, cardKeys?: readonly string[]): Instant {
  const renewing = { ...contract, endsAt: null };
  const limit = addDuration(now, LONGEST_TERM);
  let end = billingPeriodAt(renewing, now).to;
  // Waiting for one fee may renew another, as with fees for two months and for three.
  while (end < limit) {
    const paidThrough = chargesIn(renewing, { from: end, to: end })
      .filter(({ item, cycle }) => isInAdvance(item.price) && cycle.to !== FOREVER)
      .filter(({ from, parts }) => from < end && parts.some(({ card }) => !isFree(card)))
      .filter(({ item }) => cardKeys?.includes(item.card.key) ?? true)
      .reduce((latest, { to }) => Math.max(latest, to), end);
    if (paidThrough === end) break;
    end = billingPeriodAt(renewing, paidThrough - 1).to;
  }
  return end;
}

/** Whether its recurring fees and minimums at `at` come to less for each day. */
export function isCheaper(next: Contract, held: Contract, at: Instant): boolean {
  const dailyRateOf = (contract: Contract): Decimal => {
    const rates = itemsOf(contract)
      .filter((item) => holds(item, at))
      .map(({ card }) => {
        const { price, billingCadence } = card;
        if (price === null || billingCadence === null) return ZERO;
        const least =
          price.type === 'FLAT'
            ? rateFee({ card, amount: price.amount }, contract.currency).total
            : price.minimumAmount;
        return new Decimal(least ?? 0).times(DAY).dividedBy(averageLength(billingCadence));
      });
    return sum(rates).toSignificantDigits(20);
  };
  return dailyRateOf(next).lt(dailyRateOf(held));
}

/** What `BILL_FULL_PERIOD` would leave owed, beyond the time served, if it were canceled at `at`. */
export function committedFrom(contract: Contract, at: Instant): Decimal {
  const ended = { ...contract, endsAt: at };
  const window = { from: at, to: billingPeriodAt(contract, at).to };
  const owedBy = (each: Contract): Decimal =>
    sum(feesIn(each, window).fees.map((fee) => rateFee(fee, contract.currency).total));
  return owedBy(keepingAll(contract, ended, at)).minus(owedBy(ended));
}
