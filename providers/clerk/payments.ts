import { z } from 'zod';
import { money } from '../../platform/money/money.js';
import type { PaymentData, PaymentStatus } from '../facts/billing.js';
import { count, id, optionalId, statusTable, statusWord, text } from '../reading.js';
import {
  accountFacts,
  accountIdOf,
  amountSchema,
  basePriceOf,
  clerkId,
  payerSchema,
  periodFields,
  periodOf,
  planFacts,
  planSchema,
} from './billing-parts.js';
import { dated, fullCopy, time, translator } from './reading.js';

const paymentStatus = statusTable<PaymentStatus>({ pending: 'PENDING', failed: 'FAILED', paid: 'SUCCEEDED' });

const chargedItemSchema = z.object({
  id,
  amount: amountSchema.nullish(),
  plan: planSchema.nullish(),
  seats: z.object({ quantity: count }).nullish(),
  ...periodFields,
});

const attemptSchema = z.object({
  id,
  payment_id: optionalId,
  statement_id: optionalId,
  status: statusWord,
  charge_type: text,
  failed_reason: z.object({ code: text, decline_code: text }).nullish(),
  payer: payerSchema.nullish(),
  payment_source: z.object({ payment_method: text, card_type: text, last4: text }).nullish(),
  totals: z.object({
    subtotal: amountSchema.nullish(),
    tax_total: amountSchema.nullish(),
    grand_total: amountSchema,
  }),
  subscription_items: z.array(chargedItemSchema).nullish(),
  paid_at: time,
  failed_at: time,
  ...dated,
});

function chargeOf(attempt: z.infer<typeof attemptSchema>): PaymentData['charge'] {
  const { subtotal, tax_total, grand_total } = attempt.totals;
  const chargeId = clerkId(attempt.payment_id ?? attempt.id);
  const lines = (attempt.subscription_items ?? []).map((item) => ({
    id: `${chargeId}:${item.id}`,
    name: item.plan?.name ?? null,
    quantity: String(item.seats?.quantity ?? 1),
    period: periodOf(item),
    total: item.amount ?? (item.plan && basePriceOf(item.plan)) ?? money('0', grand_total.currency),
  }));
  return { id: chargeId, subtotal: subtotal ?? null, tax: tax_total ?? null, total: grand_total, lines };
}

export const translatePaymentAttempt = translator(attemptSchema, (attempt, envelope) => {
  const { status, rank } = paymentStatus(attempt.status);
  const { failed_reason: failure, payment_source: method, subscription_items: items } = attempt;
  const data: Partial<PaymentData> = {
    accountId: accountIdOf(attempt.payer),
    invoiceId: attempt.statement_id && clerkId(attempt.statement_id),
    subscriptionItemId: items?.[0] ? clerkId(items[0].id) : null,
    status,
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
  return [
    ...accountFacts(attempt.payer, 'payment'),
    ...(items ?? []).flatMap((item) => planFacts(item.plan, 'payment')),
    { kind: 'payment', id: clerkId(attempt.id), ...fullCopy(attempt, envelope, rank), data },
  ];
});
