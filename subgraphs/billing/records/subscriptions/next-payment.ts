import { isPresent } from '../../../../platform/collections.js';
import { Decimal, sum } from '../../../../platform/money/decimal.js';
import { type Money, money } from '../../../../platform/money/money.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Lifecycle, NextPayment, SubscriptionStatus } from '../../../../providers/facts/billing.js';
import { type ItemTerms, onceStarted, type Standing, type SubscriptionTerms } from './standing.js';

const BILLED: readonly SubscriptionStatus[] = ['SCHEDULED', 'TRIALING', 'ACTIVE', 'PAST_DUE'];

/** What the provider says that it will charge next, or else the next renewal. Null if none is coming. */
export function nextPaymentOf(terms: SubscriptionTerms, standing: Standing): NextPayment | null {
  if (!terms.followsItems) {
    const isAllFree = terms.items.length > 0 && terms.items.every(isFree);
    if (isAllFree || terms.nextPayment === null) return null;
    const next = nextFor(terms, standing.status, terms.nextPayment);
    return next && isPausedAt(terms, next.at) ? null : next;
  }
  const coming = terms.items
    .map((item, index) =>
      item.lifecycle && !isFree(item)
        ? nextFor(item.lifecycle, standing.items[index]?.status ?? 'UNKNOWN', item.nextPayment)
        : null,
    )
    .filter(isPresent);
  if (coming.length === 0) return null;
  const at = Math.min(...coming.map((payment) => payment.at));
  return { at, amount: totalOf(coming.filter((payment) => payment.at === at).map(({ amount }) => amount)) };
}

function isPausedAt({ extras, isCollectionPaused }: SubscriptionTerms, at: Instant): boolean {
  const hasPaused = isCollectionPaused === true || (extras?.pausesAt ?? Infinity) <= at;
  return hasPaused && at < (extras?.resumesAt ?? Infinity);
}

function isFree({ price, isMetered }: ItemTerms): boolean {
  return price !== null && !isMetered && new Decimal(price.amount).isZero();
}

function nextFor(
  life: Lifecycle,
  status: SubscriptionStatus,
  stated: NextPayment | null | undefined,
): NextPayment | null {
  if (!BILLED.includes(status)) return null;
  const start = status === 'SCHEDULED' ? (life.startsAt ?? life.startedAt) : null;
  const trialEnd = onceStarted(life).status === 'TRIALING' || start !== null ? life.trialEndsAt : null;
  const at = stated?.at ?? trialEnd ?? start ?? life.currentPeriod?.to ?? null;
  return at !== null && at < (life.endsAt ?? Infinity) ? { at, amount: stated?.amount ?? null } : null;
}

function totalOf(amounts: (Money | null)[]): Money | null {
  const currency = amounts[0]?.currency;
  const alike = amounts.filter(isPresent).filter((each) => each.currency === currency);
  return currency && alike.length === amounts.length
    ? money(sum(alike.map(({ amount }) => amount)), currency)
    : null;
}
