import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { DAY } from '../../platform/time/duration.js';
import type { ItemData, SubscriptionStatus } from '../facts/billing.js';
import { count, customerKeyIn, flag, id, metadata, statusTable, statusWord } from '../reading.js';
import { recurringSchema } from './catalog.js';
import { discountsSchema } from './discounts.js';
import { PLAN_KEY_METADATA } from './privacy.js';
import {
  accountFacts,
  accountFields,
  accountIdOf,
  airwallexId,
  fullCopy,
  partyFields,
  partyOf,
  periodOf,
  time,
  translator,
} from './reading.js';

const lifecycle = statusTable<SubscriptionStatus>({
  PENDING: 'SCHEDULED',
  IN_TRIAL: 'TRIALING',
  ACTIVE: 'ACTIVE',
  UNPAID: 'PAST_DUE',
  CANCELLED: 'ENDED',
});

const subscriptionSchema = z.object({
  id,
  status: statusWord,
  metadata,
  recurring: recurringSchema,
  applied_discounts: discountsSchema,
  next_billing_at: time,
  days_until_due: count,
  starts_at: time,
  current_period_starts_at: time,
  current_period_ends_at: time,
  trial_ends_at: time,
  ends_at: time,
  // The names up to version 2025-04-25.
  current_period_start_at: time,
  current_period_end_at: time,
  trial_end_at: time,
  cancel_at: time,

  cancel_at_period_end: flag,
  cancel_requested_at: time,
  created_at: time,
  ...accountFields,
});

/** A subscription names no product. Until its items are fetched, its metadata may say what it buys. */
function standInItems(subscription: z.infer<typeof subscriptionSchema>): ItemData[] {
  const planKey = customerKeyIn(subscription.metadata, PLAN_KEY_METADATA);
  if (planKey === null) return [];
  const planRefs = [`plan:${planKey}`, planKey];
  return [
    {
      id: airwallexId(subscription.id),
      planRefs,
      quantity: '1',
      price: null,
      billingCadence: subscription.recurring,
    },
  ];
}

export const translateSubscription = translator(subscriptionSchema, (subscription, envelope) => {
  const { status, rank } = lifecycle(subscription.status);
  const currentPeriod = periodOf(
    subscription.current_period_starts_at ?? subscription.current_period_start_at,
    subscription.current_period_ends_at ?? subscription.current_period_end_at,
  );
  const plannedEnds = [
    subscription.ends_at,
    subscription.cancel_at,
    subscription.cancel_at_period_end ? currentPeriod?.to : null,
  ].filter(isPresent);
  const plannedEnd = plannedEnds.length > 0 ? Math.min(...plannedEnds) : null;
  // An early cancellation can leave the date that had been planned.
  const hasEndedEarly = status === 'ENDED' && (plannedEnd ?? Infinity) > envelope.sentAt;
  const { starts_at: startsAt, next_billing_at: nextBillingAt } = subscription;
  const data = {
    accountId: accountIdOf(subscription),
    customerKey: customerKeyIn(subscription.metadata, envelope.customerKeyNames),
    status,
    providerStatus: subscription.status,
    items: standInItems(subscription),
    startedAt: subscription.starts_at ?? subscription.created_at,
    // One that is still pending after its start waits for something other than the clock.
    startsAt: (startsAt ?? 0) > envelope.sentAt ? startsAt : null,
    nextPayment: nextBillingAt === null ? null : { at: nextBillingAt, amount: null },
    discounts: subscription.applied_discounts,
    metadata: subscription.metadata ?? null,
    currentPeriod,
    trialEndsAt: subscription.trial_ends_at ?? subscription.trial_end_at,
    pastDueAt: null,
    canceledAt: subscription.cancel_requested_at,
    endsAt: hasEndedEarly ? subscription.cancel_requested_at : plannedEnd,
    createdAt: subscription.created_at,
  };
  // Airwallex keeps no date for falling unpaid. An event comes as it happens, but a sync may come weeks later.
  const dueAt = currentPeriod && currentPeriod.from + (subscription.days_until_due ?? 0) * DAY;
  const spell = status === 'PAST_DUE' &&
    envelope.action === 'fetched' &&
    dueAt !== null && { spell: { since: dueAt } };
  return [
    ...accountFacts(data.accountId, 'subscription'),
    { kind: 'subscription', id: airwallexId(subscription.id), ...fullCopy(envelope, rank), ...spell, data },
  ];
});

const customerSchema = z.object({ id, metadata, created_at: time, ...partyFields });

export const translateCustomer = translator(customerSchema, (customer, envelope) => {
  const customerKey = customerKeyIn(customer.metadata, envelope.customerKeyNames);
  const { metadata = null, created_at: createdAt } = customer;
  const data = { ...partyOf(customer), customerKey, metadata, createdAt };
  return [{ kind: 'account', id: airwallexId(customer.id), ...fullCopy(envelope), data }];
});
