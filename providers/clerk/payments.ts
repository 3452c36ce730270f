import { z } from 'zod';
import type { Money } from '../../platform/money/money.js';
import type { InvoiceLineData, PaymentData, PaymentStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import { count, id, optionalId, statusTable, statusWord, text } from '../reading.js';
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
import { basePriceOf, planFacts, planRefsOf, planSchema } from './plans.js';
import { dated, fullCopy, time, translator } from './reading.js';

const paymentStatus = statusTable<PaymentStatus>({ pending: 'PENDING', failed: 'FAILED', paid: 'SUCCEEDED' });

const chargedItemSchema = z.object({
  id,
  amount: amountSchema.nullish(),
  interval: text,
  plan_period: text,
  plan_id: optionalId,
  plan: planSchema.nullish(),
  seats: z.object({ quantity: count }).nullish(),
  ...periodFields,
});

type ChargedItem = z.infer<typeof chargedItemSchema>;

const totalsSchema = z.object({
  subtotal: amountSchema.nullish(),
  tax_total: amountSchema.nullish(),
  grand_total: amountSchema,
  per_unit_totals: z.array(z.object({ name: text, quantity: count })).nullish(),
});

const commonSchema = z.object({
  id,
  payment_id: optionalId,
  statement_id: optionalId,
  status: statusWord,
  charge_type: text,
  payer: payerSchema.nullish(),
  paid_at: time,
  failed_at: time,
  ...dated,
});

const attemptSchema = commonSchema.extend({
  failed_reason: z.object({ code: text, decline_code: text }).nullish(),
  payment_source: z.object({ payment_method: text, card_type: text, last4: text }).nullish(),
  totals: totalsSchema,
  subscription_items: z.array(chargedItemSchema).nullish(),
});

type Attempt = z.infer<typeof attemptSchema>;

/** The API's form of an attempt. Its specification gives the item no shape. */
const fetchedAttemptSchema = commonSchema
  .extend({
    amount: amountSchema,
    totals: totalsSchema.nullish(),
    payment_method: z.object({ payment_type: text, card_type: text, last4: text }).nullish(),
    subscription_item_id: optionalId,
    subscription_item: chargedItemSchema.nullish().catch(null),
  })
  .transform(({ amount, totals, payment_method: method, ...attempt }): Attempt => {
    const itemId = attempt.subscription_item_id;
    const item = attempt.subscription_item ?? (itemId ? { id: itemId } : null);
    return {
      ...attempt,
      totals: totals ?? { grand_total: amount },
      payment_source: method && { ...method, payment_method: method.payment_type },
      subscription_items: item && [item],
    };
  });

/** A plan's amount leaves out seats, so a lone item is what the whole charge came to. One with no known amount is left out. */
function linesOf({ totals, subscription_items }: Attempt, chargeId: string): InvoiceLineData[] {
  const items = subscription_items ?? [];
  const isLone = items.length === 1;
  const seats = (isLone ? (totals.per_unit_totals ?? []) : [])
    .filter(({ name }) => name === 'seats')
    .reduce((all, { quantity }) => all + (quantity ?? 0), 0);
  const totalOf = ({ amount, plan }: ChargedItem): Money | null =>
    amount ?? (isLone ? (totals.subtotal ?? totals.grand_total) : plan ? basePriceOf(plan) : null);
  return items.flatMap((item) => {
    const total = totalOf(item);
    if (total?.currency !== totals.grand_total.currency) return [];
    return {
      id: `${chargeId}:${item.id}`,
      name: item.plan?.name ?? null,
      quantity: String(item.seats?.quantity ?? (seats || 1)),
      period: periodOf(item),
      total,
      planRefs: planRefsOf(item),
    };
  });
}

function chargeOf(attempt: Attempt): PaymentData['charge'] {
  const { subtotal, tax_total, grand_total } = attempt.totals;
  const chargeId = clerkId(attempt.payment_id ?? attempt.id);
  const lines = linesOf(attempt, chargeId);
  return { id: chargeId, subtotal: subtotal ?? null, tax: tax_total ?? null, total: grand_total, lines };
}

function paymentData(attempt: Attempt): Partial<PaymentData> {
  const { failed_reason: failure, payment_source: method, subscription_items: items } = attempt;
  return {
    accountId: accountIdOf(attempt.payer),
    invoiceId: attempt.statement_id && clerkId(attempt.statement_id),
    subscriptionItemId: items?.[0] ? clerkId(items[0].id) : null,
    status: paymentStatus(attempt.status).status,
    providerStatus: attempt.status,
    amount: attempt.totals.grand_total,
    reason: attempt.charge_type,
    failure: failure && { code: failure.code ?? null, declineCode: failure.decline_code ?? null },
    method: method && {
      type: method.payment_method ?? null,
      brand: method.card_type ?? null,
      last4: method.last4 ?? null,
    },
    charge: chargeOf(attempt),
    createdAt: attempt.created_at,
    paidAt: attempt.paid_at,
    failedAt: attempt.failed_at,
  };
}

/** In a payment, the amount of an annual item's plan is that of a year, which is not its base price. */
function chargedPlanFacts({ plan, interval, plan_period }: ChargedItem): AnyFact[] {
  const isAnnual = cadenceOf(interval ?? plan_period) === 'P1Y';
  return planFacts(plan && isAnnual ? { ...plan, amount: null } : plan, 'payment');
}

export const translatePaymentAttempt = translator(attemptSchema, (attempt, envelope) => [
  ...accountFacts(attempt.payer, 'payment'),
  ...(attempt.subscription_items ?? []).flatMap(chargedPlanFacts),
  {
    kind: 'payment',
    id: clerkId(attempt.id),
    ...fullCopy(attempt, envelope, paymentStatus(attempt.status).rank),
    data: paymentData(attempt),
  },
]);

/** The API says less of the items, and nothing of why an attempt failed, so a webhook's account of those stands. */
export const translateFetchedAttempt = translator(fetchedAttemptSchema, (attempt, envelope) => {
  const { charge, subscriptionItemId, ...data } = paymentData(attempt);
  const payment = { kind: 'payment', id: clerkId(attempt.id) } as const;
  const version = fullCopy(attempt, envelope, paymentStatus(attempt.status).rank);
  return [
    ...accountFacts(attempt.payer, 'fetched payment'),
    { ...payment, source: 'fetched charge', objectTime: 0, data: { charge, subscriptionItemId } },
    { ...payment, ...version, source: 'fetched', data },
  ];
});
