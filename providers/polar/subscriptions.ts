import { z } from 'zod';
import { isPresent, unique } from '../../platform/collections.js';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { ItemData, SubscriptionData, SubscriptionStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  cadenceOf,
  count,
  currency,
  customerKeyIn,
  flag,
  id,
  metadata,
  optionalId,
  statusTable,
  statusWord,
  text,
  timestamp,
} from '../reading.js';
import { customerSchema, embeddedCustomerFacts } from './customers.js';
import { discounted, discountsOf } from './discounts.js';
import { namedProductFact, productFacts, productSchema } from './products.js';
import {
  copyOf,
  createdAtOf,
  entity,
  type Envelope,
  given,
  minorUnits,
  optionalMoney,
  time,
  translator,
} from './reading.js';

const statusOf = statusTable<SubscriptionStatus>({
  incomplete: 'INCOMPLETE',
  trialing: 'TRIALING',
  active: 'ACTIVE',
  past_due: 'PAST_DUE',
  paused: 'PAUSED',
  incomplete_expired: 'ENDED',
  unpaid: 'ENDED',
  canceled: 'ENDED',
});

export const subscriptionSchema = entity.extend({
  ...discounted.shape,
  status: statusWord,
  customer_id: optionalId,
  product_id: optionalId,
  price_id: optionalId,
  prices: z.array(z.object({ id, meter_id: optionalId })).nullish(),
  meters: z.array(z.object({ meter_id: optionalId })).nullish(),
  amount: minorUnits,
  currency: currency.nullish(),
  seats: count,
  units: count,
  recurring_interval: text,
  recurring_interval_count: count,
  started_at: time,
  current_period_start: time,
  current_period_end: time,
  trial_end: time,
  past_due_at: time,
  cancel_at_period_end: flag,
  pause_at_period_end: flag,
  paused_at: time,
  resumes_at: time,
  pending_update: z
    .object({ applies_at: timestamp, product_id: optionalId, seats: count, units: count })
    .nullish(),
  canceled_at: time,
  ends_at: time,
  ended_at: time,
  customer_cancellation_reason: text,
  customer_cancellation_comment: text,
  metadata,
  custom_field_data: metadata,
});

type Subscription = z.infer<typeof subscriptionSchema>;

/** The status decides, and never the event's name: a scheduled `subscription.canceled` is still active. */
export const translateSubscription = translator(
  subscriptionSchema.extend({ customer: customerSchema.nullish(), product: productSchema.nullish() }),
  ({ customer, product, ...subscription }, envelope) => {
    const customer_id = subscription.customer_id ?? customer?.id;
    const product_id = subscription.product_id ?? product?.id;
    return [
      ...embeddedCustomerFacts(customer, envelope),
      ...productFacts(product, 'subscription', envelope),
      ...subscriptionFacts({ ...subscription, customer_id, product_id }, FULL_SOURCE, envelope),
    ];
  },
);

/** `source` is `full`, or the sort of object that the subscription came inside. */
export function subscriptionFacts(subscription: Subscription, source: string, envelope: Envelope): AnyFact[] {
  const { product_id, current_period_start, current_period_end = null } = subscription;
  const { status, rank } = statusOf(subscription.status);
  const isWhole = source === FULL_SOURCE;
  const itemsOf = (fields: Subscription): ItemData[] | undefined =>
    product_id ? [itemOf(fields, product_id, envelope)] : undefined;
  const scheduledEnd = given(subscription.cancel_at_period_end, (isEnding) =>
    isEnding ? current_period_end : null,
  );
  const data: Partial<SubscriptionData> = {
    accountId: given(subscription.customer_id, envelope.idOf) ?? undefined,
    customerKey:
      customerKeyIn(subscription.metadata, envelope.customerKeyNames) ?? (isWhole ? null : undefined),
    status,
    providerStatus: subscription.status,
    startedAt: subscription.started_at,
    currentPeriod: given(current_period_start, (from) => ({ from, to: current_period_end })),
    trialEndsAt: subscription.trial_end,
    pastDueAt: status === 'PAST_DUE' ? subscription.past_due_at : null,
    canceledAt: subscription.canceled_at,
    endsAt: subscription.ended_at ?? subscription.ends_at ?? scheduledEnd,
    // Without what only some sorts of copy have, so that copies of one version sell the same thing.
    items: itemsOf({ ...subscription, prices: null, recurring_interval_count: null }),
    wholeItems: isWhole ? itemsOf(subscription) : undefined,
    cancellationReason: subscription.customer_cancellation_reason,
    cancellationComment: subscription.customer_cancellation_comment,
    pausesAt: given(subscription.pause_at_period_end, (isPausing) =>
      status === 'PAUSED' ? (subscription.paused_at ?? null) : isPausing ? current_period_end : null,
    ),
    resumesAt: subscription.resumes_at,
    pendingChange: given(subscription.pending_update, ({ applies_at, product_id: next, seats, units }) => ({
      appliesAt: applies_at,
      planRefs: next ? [next] : [],
      quantity: (seats ?? units)?.toString() ?? null,
    })),
    metadata: subscription.metadata,
    discounts: discountsOf(subscription, envelope),
    customFields: subscription.custom_field_data,
    createdAt: createdAtOf(subscription),
  };
  const fact: AnyFact = { kind: 'subscription', ...copyOf(subscription, source, envelope), rank, data };
  const facts = product_id ? [namedProductFact(product_id, envelope), fact] : [fact];
  if (source !== 'order') return facts;
  // An order's copy has the seats but not the prices, so it counts only until a whole copy comes.
  return [
    ...facts,
    { ...fact, source: 'order items', objectTime: 0, data: { wholeItems: itemsOf(subscription) } },
  ];
}

/** A subscription sells one product, so its one item goes by its own id. */
function itemOf(subscription: Subscription, productId: string, envelope: Envelope): ItemData {
  const priceIds = [subscription.price_id, ...(subscription.prices ?? []).map((price) => price.id)];
  const metered = subscription.prices ?? subscription.meters ?? [];
  const meterIds = unique(metered.map(({ meter_id }) => meter_id).filter(isPresent)).map(envelope.idOf);
  return {
    id: envelope.idOf(subscription.id),
    planRefs: unique([...priceIds, productId].filter(isPresent)),
    quantity: (subscription.seats ?? subscription.units)?.toString() ?? null,
    price: optionalMoney(subscription.amount, subscription.currency, envelope),
    ...(meterIds.length > 0 && { isMetered: true, meterIds }),
    billingCadence: cadenceOf(subscription.recurring_interval_count, subscription.recurring_interval),
  };
}
