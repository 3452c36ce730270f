import { setImmediate as nextTurn } from 'node:timers/promises';
import { compare, getOrCreate } from '../../../../platform/collections.js';
import type { Origin } from '../../../../platform/ids.js';
import { Decimal, ZERO } from '../../../../platform/money/decimal.js';
import { money, roundToSubunit } from '../../../../platform/money/money.js';
import { couponDiscount } from '../../../../platform/pricing/rating/coupon.js';
import { EventCache, EVERYTHING } from '../../../../platform/runtime/events/event-cache.js';
import { objectOf } from '../../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { DAY, type Duration, durationParts } from '../../../../platform/time/duration.js';
import type { ItemData, SubscriptionStatus } from '../../../../providers/facts/billing.js';
import type { SubscriptionTerms } from '../subscriptions/standing.js';
import { type SubscriptionRow, subscriptions } from '../subscriptions/tables.js';
import type { SubscriptionSummary } from './types.js';

const PAGE_SIZE = 500;
const PAYING: readonly SubscriptionStatus[] = ['ACTIVE', 'PAST_DUE'];
const MONTH = new Decimal('365.25').times(DAY).dividedBy(12);

function summaryCache({ feed }: Runtime): EventCache<SubscriptionSummary> {
  return new EventCache(feed, 1, ({ type }) => (objectOf(type) === 'subscription' ? EVERYTHING : null));
}

/** It reads every paying subscription, so it is kept until one of them changes. */
export function subscriptionSummary(runtime: Runtime): Promise<SubscriptionSummary> {
  return runtime.use(summaryCache).get('all', () => summarize(runtime));
}

async function summarize(runtime: Runtime): Promise<SubscriptionSummary> {
  const totals = new Map<string, { provider: Origin; currency: string; amount: Decimal }>();
  let unpricedCount = 0;
  for await (const { provider, terms, standing } of payingSubscriptions(runtime)) {
    const paying = terms.items.filter(
      (_, index) => standing.items[index]?.grantsAccess && PAYING.includes(standing.items[index].status),
    );
    if (provider !== 'NATIVE' && isUnpriced(paying)) unpricedCount++;
    const monthly = new Map<string, Decimal>();
    for (const { price, billingCadence } of paying) {
      if (!price || billingCadence === null) continue;
      const amount = perMonth(new Decimal(price.amount), billingCadence);
      monthly.set(price.currency, amount.plus(monthly.get(price.currency) ?? ZERO));
    }
    for (const [currency, amount] of monthly) {
      const total = getOrCreate(totals, `${currency} ${provider}`, () => ({
        provider,
        currency,
        amount: ZERO,
      }));
      total.amount = total.amount.plus(afterCoupon(amount, terms, currency));
    }
  }

  const byProvider = [...totals].sort(([left], [right]) => compare(left, right)).map(([, total]) => total);
  const byCurrency = new Map<string, Decimal>();
  const monthlyRevenueByProvider = byProvider.map(({ provider, currency, amount }) => {
    const rounded = roundToSubunit(amount, currency);
    byCurrency.set(currency, rounded.plus(byCurrency.get(currency) ?? ZERO));
    return { provider, amount: money(rounded, currency) };
  });
  const counts = await runtime.database.read.summarize(subscriptions, {}, { by: 'status' });
  return {
    monthlyRevenue: [...byCurrency].map(([currency, amount]) => money(amount, currency)),
    monthlyRevenueByProvider,
    unpricedCount,
    countsByStatus: counts.map(({ value, total }) => ({
      status: value as SubscriptionStatus,
      count: total,
    })),
  };
}

function afterCoupon(monthly: Decimal, { discount }: SubscriptionTerms, currency: string): Decimal {
  if (!discount) return monthly;
  const { percentOff, amountOff, billingCadence } = discount;
  const monthlyOff = amountOff && perMonth(new Decimal(amountOff), billingCadence).toFixed();
  return monthly.minus(couponDiscount({ percentOff, amountOff: monthlyOff }, monthly, currency));
}

/** A price by usage beside a fixed one is no gap in the fixed revenue. */
function isUnpriced(items: readonly ItemData[]): boolean {
  const unknown = items.filter(({ price }) => price === null);
  return unknown.some(({ isMetered }) => !isMetered || unknown.length === items.length);
}

async function* payingSubscriptions({ database }: Runtime): AsyncGenerator<SubscriptionRow> {
  for (let after: string | undefined = ''; after !== undefined; await nextTurn()) {
    const page: SubscriptionRow[] = await database.read.find(
      subscriptions,
      { id: { gt: after }, status: PAYING },
      { orderBy: { id: 'ASC' }, limit: PAGE_SIZE },
    );
    yield* page;
    after = page[PAGE_SIZE - 1]?.id;
  }
}

function perMonth(price: Decimal, cadence: Duration): Decimal {
  const { months, milliseconds } = durationParts(cadence);
  const length = new Decimal(milliseconds).dividedBy(MONTH).plus(months);
  return length.isZero() ? ZERO : price.dividedBy(length);
}
