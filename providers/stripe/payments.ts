import { z } from 'zod';
import { FULL_SOURCE } from '../../platform/runtime/fact.js';
import type { PaymentData, PaymentStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  currency,
  customerKeyIn,
  exactNumber,
  flag,
  id,
  metadata,
  statusTable,
  statusWord,
  text,
  textOrNull,
  withoutBlanks,
} from '../reading.js';
import { optionalMoney, stripeMoney } from './amounts.js';
import {
  type Envelope,
  externalReference,
  fullCopy,
  listOf,
  optionalStatus,
  reference,
  stripeId,
  time,
  translator,
} from './reading.js';

const paymentFields = { payment_intent: externalReference.nullish(), charge: externalReference.nullish() };

/** A payment is its payment intent where it has one, since newer invoices name nothing else. */
function paymentIdOf({ payment_intent, charge }: z.infer<z.ZodObject<typeof paymentFields>>): string | null {
  const externalId = payment_intent ?? charge;
  return externalId ? stripeId(externalId) : null;
}

export const invoicePaymentSchema = z.object({
  invoice: reference,
  payment: z.object(paymentFields),
  status: statusWord,
  amount_paid: exactNumber.nullish(),
  currency,
  created: time,
  status_transitions: z.object({ paid_at: time }).nullish(),
});

/** Ties a payment to its invoice, and stands in for the charge until that arrives. */
export function invoicePaymentFacts(
  link: z.infer<typeof invoicePaymentSchema>,
  source: string,
  accountId?: string | null,
): AnyFact[] {
  const paymentId = paymentIdOf(link.payment);
  if (!paymentId) return [];
  const amount =
    link.status === 'paid' && link.amount_paid !== '0'
      ? optionalMoney(link.amount_paid, link.currency)
      : null;
  const paid = amount && {
    status: 'SUCCEEDED' as const,
    amount,
    createdAt: link.created,
    paidAt: link.status_transitions?.paid_at,
  };
  const data = withoutBlanks({ accountId, invoiceId: link.invoice, ...paid });
  return [{ kind: 'payment', id: paymentId, source, objectTime: 0, rank: Number(paid !== null), data }];
}

export const translateInvoicePayment = translator(invoicePaymentSchema, (link) =>
  invoicePaymentFacts(link, 'invoice payment'),
);

const refundStatus = statusTable<PaymentStatus>({
  requires_action: 'PENDING',
  pending: 'PENDING',
  succeeded: 'SUCCEEDED',
  // A refund can still fail after it has succeeded.
  failed: 'FAILED',
  canceled: 'CANCELED',
});

const refundSchema = z.object({
  id,
  status: optionalStatus,
  amount: exactNumber,
  currency,
  reason: textOrNull,
  customer: reference,
  created: time,
  ...paymentFields,
});

function refundFact(refund: z.infer<typeof refundSchema>, envelope: Envelope, source: string): AnyFact {
  const { status, rank } = refundStatus(refund.status);
  const data = {
    paymentId: paymentIdOf(refund),
    accountId: refund.customer ?? undefined,
    status,
    providerStatus: refund.status,
    amount: stripeMoney(refund.amount, refund.currency),
    reason: refund.reason,
    createdAt: refund.created,
  };
  return { kind: 'refund', id: stripeId(refund.id), ...fullCopy(envelope, rank), source, data };
}

export const translateRefund = translator(refundSchema, (refund, envelope) => [
  refundFact(refund, envelope, FULL_SOURCE),
]);

const chargeStatus = statusTable<PaymentStatus>({
  pending: 'PENDING',
  failed: 'FAILED',
  succeeded: 'SUCCEEDED',
});

const chargeSchema = z.object({
  id,
  status: statusWord,
  amount: exactNumber,
  amount_captured: exactNumber.nullish(),
  currency,
  captured: flag,
  refunded: flag,
  customer: reference,
  invoice: reference,
  payment_intent: paymentFields.payment_intent,
  metadata,
  failure_code: textOrNull,
  outcome: z.object({ reason: textOrNull }).nullish(),
  payment_method_details: z
    .object({ type: textOrNull, card: z.object({ brand: text, last4: text }).nullish() })
    .nullish(),
  refunds: listOf(refundSchema).nullish(),
  created: time,
});

function paymentData(charge: z.infer<typeof chargeSchema>, envelope: Envelope): Partial<PaymentData> {
  const { payment_method_details: method, created } = charge;
  // An authorization succeeds before any money moves, and counts as refunded once it is released.
  const isOnlyHeld = charge.status === 'succeeded' && charge.captured === false;
  const status = isOnlyHeld ? (charge.refunded ? 'CANCELED' : 'PENDING') : chargeStatus(charge.status).status;
  const isPaid = status === 'SUCCEEDED';
  return {
    accountId: charge.customer ?? undefined,
    invoiceId: charge.invoice ?? undefined,
    customerKey: customerKeyIn(charge.metadata, envelope.customerKeyNames),
    metadata: charge.metadata,
    status,
    providerStatus: charge.status,
    amount: stripeMoney((isPaid ? charge.amount_captured : null) ?? charge.amount, charge.currency),
    failure:
      status === 'FAILED' ? { code: charge.failure_code, declineCode: charge.outcome?.reason ?? null } : null,
    method: method
      ? { type: method.type, brand: method.card?.brand ?? null, last4: method.card?.last4 ?? null }
      : null,
    createdAt: created,
    paidAt: isPaid ? created : null,
    failedAt: status === 'FAILED' ? created : null,
  };
}

export const translateCharge = translator(chargeSchema, (charge, envelope) => {
  const paymentId = stripeId(charge.payment_intent ?? charge.id);
  const version = fullCopy(
    envelope,
    2 * chargeStatus(charge.status).rank + Number(charge.captured !== false),
  );
  // Dated by the charge, so that an intent's last attempt wins in whatever order its charges are fetched.
  const objectTime = charge.created ?? envelope.sentAt;
  const refunds = charge.refunds?.data ?? [];
  return [
    { kind: 'payment', id: paymentId, ...version, objectTime, data: paymentData(charge, envelope) },
    ...refunds.map((refund) =>
      refundFact({ ...refund, payment_intent: charge.payment_intent, charge: charge.id }, envelope, 'charge'),
    ),
  ];
});
