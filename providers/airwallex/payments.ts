import { z } from 'zod';
import { Decimal } from '../../platform/money/decimal.js';
import { money } from '../../platform/money/money.js';
import type { CheckoutStatus, PaymentStatus } from '../facts/billing.js';
import {
  currency,
  customerKeyIn,
  exactNumber,
  id,
  metadata,
  optionalId,
  statusTable,
  statusWord,
  text,
} from '../reading.js';
import { purchaseFact } from './purchases.js';
import { accountFields, accountIdOf, airwallexId, fullCopy, reference, time, translator } from './reading.js';

const transactionStatus = statusTable<PaymentStatus>({
  CREATED: 'PENDING',
  FAILED: 'FAILED',
  CANCELLED: 'CANCELED',
  SUCCEEDED: 'SUCCEEDED',
});

const transactionSchema = z.object({
  id,
  // Which way the money went must not be guessed.
  type: z.enum(['PAYMENT', 'REFUND']).nullish(),
  status: statusWord,
  amount: exactNumber,
  currency,
  invoice_id: reference,
  metadata,
  created_at: time,
  updated_at: time,
  succeeded_at: time,
  ...accountFields,
});

export const translateTransaction = translator(transactionSchema, (transaction, envelope) => {
  const { status, rank } = transactionStatus(transaction.status);
  const version = { id: airwallexId(transaction.id), ...fullCopy(envelope, rank) };
  const data = {
    accountId: accountIdOf(transaction),
    invoiceId: transaction.invoice_id,
    status,
    providerStatus: transaction.status,
    amount: money(new Decimal(transaction.amount).abs(), transaction.currency),
    createdAt: transaction.created_at,
  };
  if (transaction.type === 'REFUND') return [{ kind: 'refund', ...version, data }];
  const failedAt = status === 'FAILED' ? transaction.updated_at : null;
  const { metadata = null, succeeded_at: paidAt } = transaction;
  const customerKey = customerKeyIn(metadata, envelope.customerKeyNames);
  return [{ kind: 'payment', ...version, data: { ...data, customerKey, metadata, paidAt, failedAt } }];
});

const checkoutStatus = statusTable<CheckoutStatus>({
  ACTIVE: 'OPEN',
  EXPIRED: 'EXPIRED',
  CANCELLED: 'CANCELED',
  COMPLETED: 'COMPLETED',
});

const checkoutSchema = z.object({
  id,
  status: statusWord,
  subscription_id: reference,
  invoice_id: reference,
  metadata,
  subscription_data: z.object({ metadata }).nullish(),
  invoice_data: z.object({ metadata }).nullish(),
  mode: text,
  line_items: z
    .array(z.object({ price_id: optionalId, rate_card_id: optionalId, quantity: exactNumber.nullish() }))
    .nullish(),
  created_at: time,
  expires_at: time,
  ...accountFields,
});

export const translateCheckout = translator(checkoutSchema, (checkout, envelope) => {
  const { status, rank } = checkoutStatus(checkout.status);
  const { customerKeyNames: names } = envelope;
  const data = {
    accountId: accountIdOf(checkout),
    subscriptionId: checkout.subscription_id,
    invoiceId: checkout.invoice_id,
    customerKey:
      customerKeyIn(checkout.metadata, names) ??
      customerKeyIn((checkout.subscription_data ?? checkout.invoice_data)?.metadata, names),
    status,
    providerStatus: checkout.status,
    planRefs: (checkout.line_items ?? []).flatMap((item) => item.price_id ?? item.rate_card_id ?? []),
    createdAt: checkout.created_at,
    expiresAt: checkout.expires_at,
  };
  const fact = { kind: 'checkout', id: airwallexId(checkout.id), ...fullCopy(envelope, rank), data } as const;
  if (checkout.mode !== 'PAYMENT' || data.invoiceId === null) return [fact];
  const items = (checkout.line_items ?? []).flatMap(({ price_id, quantity = null }) =>
    price_id ? { planRefs: [price_id], quantity } : [],
  );
  const sale = { accountId: data.accountId, customerKey: data.customerKey, items };
  return [fact, purchaseFact(data.invoiceId, { source: 'checkout', objectTime: 0 }, sale)];
});
