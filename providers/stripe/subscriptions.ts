import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { Decimal } from '../../platform/money/decimal.js';
import type { Money } from '../../platform/money/money.js';
import type { Period } from '../../platform/time/instant.js';
import type { DiscountData, ItemData, SubscriptionData, SubscriptionStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  cadenceOf,
  count,
  currency,
  customerKeyIn,
  exactNumber,
  flag,
  id,
  metadata,
  statusWord,
  textOrNull,
} from '../reading.js';
import { optionalMoney } from './amounts.js';
import { planRefsOf, type Price, priceFacts, priceSchema } from './catalog.js';
import {
  type Envelope,
  fullCopy,
  ifExpanded,
  listOf,
  reference,
  stripeId,
  time,
  translator,
} from './reading.js';

const STATUSES = new Map<string, SubscriptionStatus>([
  ['incomplete', 'INCOMPLETE'],
  ['trialing', 'TRIALING'],
  ['active', 'ACTIVE'],
  ['past_due', 'PAST_DUE'],
  ['paused', 'PAUSED'],
  // Stripe has given up on collecting.
  ['unpaid', 'ENDED'],
  ['incomplete_expired', 'ENDED'],
  ['canceled', 'ENDED'],
]);

/** The statuses between the first and the last can follow each other in any order, so they share a stage. */
function stageOf(status: string): number {
  if (status === 'incomplete') return 0;
  return status === 'canceled' || status === 'incomplete_expired' ? 2 : 1;
}

/** On the subscription before 2025-03-31, and on each item from then on. */
const periodFields = { current_period_start: time, current_period_end: time };

const itemSchema = z.object({
  id,
  quantity: exactNumber.nullish(),
  price: priceSchema.nullish(),
  plan: priceSchema.nullish(),
  ...periodFields,
});

const couponSchema = z.object({
  id,
  name: textOrNull,
  percent_off: exactNumber.nullish(),
  amount_off: exactNumber.nullish(),
  currency: currency.nullish(),
  duration: textOrNull,
  duration_in_months: count,
});

/** Null for a discount of which only the id is given. */
const discountSchema = ifExpanded(
  z
    .object({
      // Before 2025-09-30, and from then on.
      coupon: couponSchema.nullish(),
      source: z.object({ coupon: ifExpanded(couponSchema) }).nullish(),
    })
    .transform(({ coupon, source }) => coupon ?? source?.coupon)
    .transform((coupon) => coupon && discountOf(coupon)),
);

const subscriptionSchema = z.object({
  id,
  status: statusWord,
  customer: reference,
  currency: currency.nullish(),
  metadata,
  pause_collection: z.object({ resumes_at: time }).nullish(),
  latest_invoice: ifExpanded(
    z.object({ due_date: time, status_transitions: z.object({ finalized_at: time }).nullish() }),
  ),
  items: listOf(itemSchema).nullish(),
  discount: discountSchema,
  discounts: z.array(discountSchema).nullish(),
  cancellation_details: z.object({ reason: textOrNull, feedback: textOrNull, comment: textOrNull }).nullish(),
  cancel_at_period_end: flag,
  cancel_at: time,
  canceled_at: time,
  ended_at: time,
  trial_end: time,
  start_date: time,
  created: time,
  ...periodFields,
});

type Subscription = z.infer<typeof subscriptionSchema>;

function discountOf(coupon: z.infer<typeof couponSchema>): DiscountData {
  return {
    id: stripeId(coupon.id),
    name: coupon.name,
    code: null,
    percentage: coupon.percent_off ?? null,
    amount: optionalMoney(coupon.amount_off, coupon.currency),
    duration: coupon.duration,
    durationInMonths: coupon.duration_in_months ?? null,
  };
}

/** Null where usage or tiers decide it. */
function costOf(price: Price, quantity: string): Money | null {
  if (price.unitAmount == null || price.usage_type === 'metered') return null;
  const packs = new Decimal(quantity).dividedBy(price.transform_quantity?.divide_by ?? 1);
  const billed = price.transform_quantity?.round === 'down' ? packs.floor() : packs.ceil();
  return optionalMoney(billed.times(price.unitAmount), price.currency);
}

function itemOf(item: z.infer<typeof itemSchema>, { currency }: Subscription): ItemData {
  const price = item.price ?? item.plan;
  // A price in several currencies shows only its default one.
  const isBilledAsShown = !currency || currency.toLowerCase() === price?.currency?.toLowerCase();
  return {
    id: stripeId(item.id),
    planRefs: price ? planRefsOf(price) : [],
    quantity: item.quantity ?? null,
    price: price && isBilledAsShown ? costOf(price, item.quantity ?? '1') : null,
    isMetered: price?.usage_type === 'metered',
    billingCadence: cadenceOf(price?.interval_count, price?.interval),
  };
}

/** Items may renew at different intervals. The subscription's period is then the span that they share. */
function periodOf(subscription: Subscription): Period | null {
  const holders =
    subscription.current_period_start === null ? (subscription.items?.data ?? []) : [subscription];
  const starts = holders.map((holder) => holder.current_period_start).filter(isPresent);
  const ends = holders.map((holder) => holder.current_period_end).filter(isPresent);
  return starts.length === 0
    ? null
    : { from: Math.max(...starts), to: ends.length === 0 ? null : Math.min(...ends) };
}

function statusOf(subscription: Subscription, envelope: Envelope): SubscriptionStatus {
  if (envelope.action === 'deleted') return 'ENDED';
  const status = STATUSES.get(subscription.status) ?? 'UNKNOWN';
  const isSuspended = envelope.pausedCollectionEndsAccess === true && subscription.pause_collection != null;
  return isSuspended && (status === 'ACTIVE' || status === 'TRIALING') ? 'PAUSED' : status;
}

/** Stripe keeps no date for falling past due. An event comes as it happens, but a sync may come weeks later. */
function spellOf(subscription: Subscription, { action }: Envelope): Pick<AnyFact, 'spell'> {
  if (subscription.status !== 'past_due' || action !== 'fetched') return {};
  const invoice = subscription.latest_invoice;
  const since =
    invoice?.due_date ?? invoice?.status_transitions?.finalized_at ?? periodOf(subscription)?.from;
  return { spell: { since } };
}

function dataOf(subscription: Subscription, envelope: Envelope): Partial<SubscriptionData> {
  const { cancellation_details: cancellation } = subscription;
  const status = statusOf(subscription, envelope);
  const currentPeriod = periodOf(subscription);
  const scheduledEnd =
    subscription.cancel_at ?? (subscription.cancel_at_period_end ? currentPeriod?.to : null);
  return {
    accountId: subscription.customer,
    customerKey: customerKeyIn(subscription.metadata, envelope.customerKeyNames),
    status,
    providerStatus: subscription.status,
    items: subscription.items?.data.map((item) => itemOf(item, subscription)) ?? [],
    startedAt: subscription.start_date ?? subscription.created,
    currentPeriod,
    trialEndsAt: subscription.trial_end,
    pastDueAt: null,
    canceledAt: subscription.canceled_at,
    endsAt: subscription.ended_at ?? (status === 'ENDED' ? subscription.canceled_at : scheduledEnd) ?? null,
    cancellationReason: cancellation?.feedback ?? cancellation?.reason ?? null,
    cancellationComment: cancellation?.comment ?? null,
    isCollectionPaused: subscription.pause_collection != null,
    resumesAt: subscription.pause_collection?.resumes_at ?? null,
    metadata: subscription.metadata,
    createdAt: subscription.created,
  };
}

export const translateSubscription = translator(subscriptionSchema, (subscription, envelope) => {
  const identity = { kind: 'subscription', id: stripeId(subscription.id) } as const;
  const version = fullCopy(
    envelope,
    stageOf(envelope.action === 'deleted' ? 'canceled' : subscription.status),
  );
  const prices = (subscription.items?.data ?? []).map((item) => item.price ?? item.plan).filter(isPresent);
  const facts: AnyFact[] = [
    ...prices.flatMap((price) => priceFacts(price, { source: 'subscription', objectTime: 0 })),
    { ...identity, ...version, ...spellOf(subscription, envelope), data: dataOf(subscription, envelope) },
  ];

  // Newer events give discounts by id alone, which must not erase what was fetched about them.
  const discounts = subscription.discount ? [subscription.discount] : (subscription.discounts ?? []);
  if (discounts.every(isPresent))
    facts.push({ ...identity, ...version, source: 'discounts', data: { discounts } });
  if (envelope.action === 'trial_will_end')
    facts.push({
      ...identity,
      source: 'trial-notice',
      objectTime: 0,
      data: { trialEndNoticeFor: subscription.trial_end },
    });
  return facts;
});
