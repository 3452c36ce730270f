import { z } from 'zod';
import { ABSENCE_SOURCE, FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { NextPayment, SubscriptionItemData, SubscriptionStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { count, flag, id, optionalId, statusTable, statusWord, text } from '../reading.js';
import {
  accountFacts,
  accountIdOf,
  amountSchema,
  cadenceOf,
  clerkId,
  payerSchema,
  periodFields,
  periodOf,
} from './billing-parts.js';
import { costOf, planFacts, planRefsOf, planSchema } from './plans.js';
import { dated, type Envelope, fullCopy, objectTimeOf, time, translator } from './reading.js';

const lifecycle = statusTable<SubscriptionStatus>({
  incomplete: 'INCOMPLETE',
  upcoming: 'SCHEDULED',
  active: 'ACTIVE',
  past_due: 'PAST_DUE',
  // A canceled item runs to the end of its period.
  canceled: 'ACTIVE',
  abandoned: 'ENDED',
  expired: 'ENDED',
  ended: 'ENDED',
});

/** Only the API has it. Its `amount` leaves out the seats. */
const nextPaymentSchema = z
  .object({
    date: time,
    amount: amountSchema.nullish(),
    per_unit_totals: z.array(z.unknown()).nullish(),
    totals: z.object({ subtotal: amountSchema, grand_total: amountSchema }).nullish(),
  })
  .nullish();

const itemSchema = z.object({
  id,
  status: statusWord,
  is_free_trial: flag,
  interval: text,
  plan_period: text,
  plan_id: optionalId,
  plan: planSchema.nullish(),
  seats: z.object({ quantity: count }).nullish(),
  next_payment: nextPaymentSchema,
  canceled_at: time,
  past_due_at: time,
  ended_at: time,
  ...periodFields,
  ...dated,
});

type Item = z.infer<typeof itemSchema>;

function nextPaymentOf({ next_payment: next, plan }: Item): NextPayment | null {
  if (next?.date == null) return null;
  const hasSeats = Boolean(next.per_unit_totals?.length || plan?.unit_prices?.length);
  return { at: next.date, amount: next.totals?.grand_total ?? (hasSeats ? null : next.amount) ?? null };
}

function itemData(item: Item, subscriptionId: string, changedAt: number): Partial<SubscriptionItemData> {
  const { status } = lifecycle(item.status);
  const billingCadence = cadenceOf(item.interval ?? item.plan_period);
  const planRefs = planRefsOf(item);
  const endsAt =
    item.status === 'canceled'
      ? (item.period_end ?? changedAt)
      : status === 'ENDED'
        ? (item.ended_at ?? changedAt)
        : null;
  return {
    subscriptionId: clerkId(subscriptionId),
    status: status === 'ACTIVE' && item.is_free_trial ? 'TRIALING' : status,
    providerStatus: item.status,
    planRefs: planRefs.length > 0 ? planRefs : undefined,
    quantity: item.seats === undefined ? undefined : (item.seats?.quantity?.toString() ?? null),
    price:
      item.next_payment?.totals?.subtotal ??
      (item.plan ? costOf(item.plan, billingCadence, item.seats?.quantity ?? null) : null),
    nextPayment: nextPaymentOf(item),
    billingCadence,
    startedAt: item.created_at,
    // One that was still upcoming when its period had begun waits for something other than the clock.
    startsAt: status === 'SCHEDULED' && (item.period_start ?? 0) > changedAt ? item.period_start : null,
    currentPeriod: periodOf(item),
    trialEndsAt: item.is_free_trial ? (item.period_end ?? null) : null,
    pastDueAt: item.past_due_at ?? null,
    canceledAt: item.canceled_at ?? (item.status === 'canceled' ? changedAt : null),
    endsAt,
  };
}

/** The API says less of plans and payers than webhooks do, so its copies must not replace theirs. */
function sourceOfParts({ action }: Envelope, usual: string): string {
  return action === 'fetched' ? 'fetched subscription' : usual;
}

function itemFacts(
  item: Item,
  subscriptionId: string,
  source: string,
  objectTime: number,
  envelope: Envelope,
): AnyFact[] {
  const version = { source, objectTime, rank: lifecycle(item.status).rank };
  return [
    ...planFacts(item.plan, sourceOfParts(envelope, 'item')),
    {
      kind: 'subscriptionItem',
      id: clerkId(item.id),
      ...version,
      data: itemData(item, subscriptionId, objectTime),
    },
  ];
}

const subscriptionSchema = z.object({
  id,
  status: statusWord,
  payer_id: optionalId,
  payer: payerSchema.nullish(),
  items: z.array(itemSchema).nullish(),
  next_payment: nextPaymentSchema,
  active_at: time,
  canceled_at: time,
  past_due_at: time,
  ended_at: time,
  ...dated,
});

/** The subscription's next payment goes to the item that it is for, whose own events then outdate it. */
function itemsOf({ items, next_payment }: z.infer<typeof subscriptionSchema>): Item[] {
  const all = items ?? [];
  const due = all.filter(({ status, period_start, period_end }) =>
    status === 'upcoming' ? period_start === next_payment?.date : status === 'active' && period_end != null,
  );
  return all.map((item) =>
    due.length === 1 && item === due[0] ? { ...item, next_payment: item.next_payment ?? next_payment } : item,
  );
}

export const translateSubscription = translator(subscriptionSchema, (subscription, envelope) => {
  const { status, rank } = lifecycle(subscription.status);
  const version = fullCopy(subscription, envelope, rank);
  return [
    ...accountFacts(subscription.payer, sourceOfParts(envelope, 'subscription'), subscription.payer_id),
    ...itemsOf(subscription).flatMap((item) =>
      itemFacts(item, subscription.id, 'subscription', item.updated_at ?? version.objectTime, envelope),
    ),
    {
      kind: 'subscription',
      id: clerkId(subscription.id),
      ...version,
      data: {
        accountId: accountIdOf(subscription.payer, subscription.payer_id),
        status: subscription.status === 'canceled' ? 'ENDED' : status,
        providerStatus: subscription.status,
        items: null,
        startedAt: subscription.active_at,
        pastDueAt: subscription.past_due_at,
        canceledAt: subscription.canceled_at,
        endsAt: subscription.ended_at,
        createdAt: subscription.created_at,
      },
    },
  ];
});

const loneItemSchema = itemSchema.extend({ subscription_id: id, payer: payerSchema.nullish() });

export const translateSubscriptionItem = translator(loneItemSchema, (item, envelope) => [
  ...accountFacts(item.payer, 'item'),
  ...itemFacts(item, item.subscription_id, FULL_SOURCE, objectTimeOf(item, envelope), envelope),
  ...parentFacts(item, envelope),
]);

export const translateMissingItem = translator(z.object({ id, ended_at: time }), (item, { sentAt }) => [
  {
    kind: 'subscriptionItem',
    id: clerkId(item.id),
    source: ABSENCE_SOURCE,
    objectTime: sentAt,
    data: { status: 'ENDED', providerStatus: 'ended', endsAt: item.ended_at },
  },
]);

/** What an item tells of its subscription, which may not have arrived yet. */
function parentFacts(item: z.infer<typeof loneItemSchema>, envelope: Envelope): AnyFact[] {
  const parent = { kind: 'subscription', id: clerkId(item.subscription_id), objectTime: 0 } as const;
  const accountId = accountIdOf(item.payer);
  const facts: AnyFact[] = accountId ? [{ ...parent, source: 'item', data: { accountId, items: null } }] : [];
  if (envelope.action === 'freeTrialEnding')
    facts.push({ ...parent, source: 'trial-notice', data: { trialEndNoticeFor: item.period_end } });
  return facts;
}
