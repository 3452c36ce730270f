import { type Money, money } from '../../../../platform/money/money.js';
import type { RateCard } from '../../../../platform/pricing/rate-cards.js';
import { ratePeriod } from '../../../../platform/pricing/rating/rate.js';
import { DAY } from '../../../../platform/time/duration.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { Lifecycle, SubscriptionStatus } from '../../../../providers/facts/billing.js';
import type { ItemTerms, SubscriptionTerms } from '../../records/subscriptions/standing.js';
import { type Contract, endOf, FOREVER } from './contract.js';
import { couponPeriodAt, heldCoupon } from './coupons.js';
import { type Item, itemsOf } from './items.js';
import { billingPeriodAt, trialEndOf } from './periods.js';
import { seatsAt } from './seats.js';

const TRIAL_NOTICE = 3 * DAY;

/** When to warn that the trial is about to end. Null if the subscription will not outlive one. */
export function trialNoticeAt(contract: Contract): Instant | null {
  const trialEnd = trialEndOf(contract);
  if (trialEnd === null || trialEnd >= endOf(contract)) return null;
  return Math.max(contract.startsAt, trialEnd - TRIAL_NOTICE);
}

/** The contract at an instant, in the terms that it shares with mirrored subscriptions. */
export function termsOf(contract: Contract, at: Instant): SubscriptionTerms {
  const { startsAt, endsAt, canceledAt, pastDueAt } = contract;
  // They stay as they last were once it has ended, so that its end is its last event.
  const now = Math.min(at, Math.max(startsAt, endOf(contract) - 1));
  const trialEndsAt = trialEndOf(contract);
  const life: Lifecycle = {
    status: statusOf(contract, trialEndsAt, now),
    providerStatus: null,
    startedAt: startsAt,
    currentPeriod: now < startsAt ? null : billingPeriodAt(contract, now),
    trialEndsAt,
    pastDueAt,
    canceledAt,
    endsAt,
  };
  // One that ended as it began keeps its first items, which name its plan.
  const items = itemsOf(contract).filter(({ from }) => from < endOf(contract) || from === startsAt);
  const isWarned = now >= (trialNoticeAt(contract) ?? FOREVER) && now < (trialEndsAt ?? now);
  return {
    ...life,
    items: items.map((item) => itemTermsOf(contract, item, life, now)),
    followsItems: false,
    nextPayment: items.some(({ card, to }) => card.price !== null && to > now) ? undefined : null,
    trialEndNoticeFor: isWarned ? trialEndsAt : null,
    ...(contract.seats && { quantity: seatsAt(contract, now) }),
    ...couponTermsOf(contract, now),
  };
}

function couponTermsOf(contract: Contract, now: Instant): Pick<SubscriptionTerms, 'couponCode' | 'discount'> {
  const [held, running] = [heldCoupon(contract, now), couponPeriodAt(contract, now)?.coupon];
  const { billingCadence } = contract;
  return {
    ...(held && { couponCode: held.code }),
    ...(running && {
      discount: { percentOff: running.percentOff, amountOff: running.amountOff, billingCadence },
    }),
  };
}

function statusOf(contract: Contract, trialEndsAt: Instant | null, now: Instant): SubscriptionStatus {
  if (now < contract.startsAt) return 'SCHEDULED';
  if (contract.pastDueAt !== null) return 'PAST_DUE';
  return trialEndsAt !== null && now < trialEndsAt ? 'TRIALING' : 'ACTIVE';
}

function itemTermsOf(contract: Contract, item: Item, life: Lifecycle, now: Instant): ItemTerms {
  const endsAt = Math.min(item.to, endOf(contract));
  return {
    id: item.id,
    planId: contract.plan?.id ?? null,
    planRefs: [],
    quantity: (item.ownCard ? item.seats : item.addonQuantity)?.toString() ?? null,
    price: recurringFeeOf(item.card, contract.currency),
    billingCadence: item.card.billingCadence,
    lifecycle: {
      ...life,
      status: now < item.from ? 'SCHEDULED' : life.status,
      startedAt: item.from,
      currentPeriod: item.from <= now && now < endsAt ? life.currentPeriod : null,
      endsAt: endsAt === FOREVER ? null : endsAt,
    },
  };
}

function recurringFeeOf({ price, discounts, billingCadence }: RateCard, currency: string): Money | null {
  if (price?.type !== 'FLAT' || billingCadence === null) return null;
  return money(ratePeriod({ currency, price, discounts, quantity: '1' }).total, currency);
}
