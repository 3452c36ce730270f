import { z } from 'zod';
import { isPresent } from '../../platform/collections.js';
import { Decimal, sum } from '../../platform/money/decimal.js';
import type { Period } from '../../platform/time/instant.js';
import type { CreditNoteStatus, InvoiceData, InvoiceLineData, InvoiceStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  count,
  currency,
  customerKeyIn,
  exactNumber,
  flag,
  id,
  metadata,
  optionalId,
  statusTable,
  textOrNull,
  withoutBlanks,
} from '../reading.js';
import { optionalMoney, stripeMoney } from './amounts.js';
import { planRefsOf, priceRefsOf, priceSchema } from './catalog.js';
import { invoicePaymentFacts, invoicePaymentSchema } from './payments.js';
import { NATIVE_CREDIT_NOTE_METADATA, NATIVE_INVOICE_METADATA } from './privacy.js';
import {
  addressSchema,
  type Envelope,
  externalReference,
  fullCopy,
  listOf,
  optionalStatus,
  reference,
  stripeId,
  taxIdSchema,
  time,
  translator,
} from './reading.js';

const invoiceStatus = statusTable<InvoiceStatus>({
  draft: 'DRAFT',
  open: 'ISSUED',
  uncollectible: 'UNCOLLECTIBLE',
  void: 'VOIDED',
  paid: 'PAID',
});

const creditNoteStatus = statusTable<CreditNoteStatus>({ issued: 'ISSUED', void: 'VOIDED' });

/** More attempts than this no longer raise an invoice's rank. */
const MAX_ATTEMPTS = 99;

const amount = exactNumber.nullish();

/** A list of taxes or discounts, as their sum. */
const summed = z
  .array(z.object({ amount: exactNumber }))
  .transform((parts) => sum(parts.map((part) => part.amount)))
  .nullish();

const prorated = z.object({ proration: flag }).nullish();

const lineSchema = z.object({
  id,
  description: textOrNull,
  amount: exactNumber,
  quantity: amount,
  quantity_decimal: amount,
  // Before 2025-03-31, and from then on.
  price: priceSchema.nullish(),
  pricing: z
    .object({ price_details: z.object({ price: externalReference, product: optionalId }).nullish() })
    .nullish(),
  period: z.object({ start: time, end: time }).nullish(),
  taxes: summed,
  tax_amounts: summed,
  proration: flag,
  parent: z.object({ subscription_item_details: prorated, invoice_item_details: prorated }).nullish(),
});

/** What invoices and credit notes have in common. */
const documentSchema = z.object({
  id,
  number: optionalId,
  status: optionalStatus,
  customer: reference,
  customer_account: reference,
  currency,
  subtotal: amount,
  total: exactNumber,
  total_taxes: summed,
  lines: listOf(lineSchema).nullish(),
  metadata,
  created: time,
});

const invoiceSchema = documentSchema.extend({
  // Before 2025-03-31.
  subscription: reference,
  tax: amount,
  charge: externalReference.nullish(),
  payment_intent: externalReference.nullish(),
  // From then on.
  parent: z.object({ subscription_details: z.object({ subscription: reference }).nullish() }).nullish(),
  payments: listOf(invoicePaymentSchema).nullish(),

  billing_reason: textOrNull,
  description: textOrNull,
  total_excluding_tax: amount,
  total_discount_amounts: summed,
  amount_due: amount,
  amount_paid: amount,
  amount_remaining: amount,
  pre_payment_credit_notes_amount: amount,
  post_payment_credit_notes_amount: amount,
  starting_balance: amount,
  ending_balance: amount,
  attempt_count: count,
  next_payment_attempt: time,
  customer_name: textOrNull,
  customer_email: textOrNull,
  customer_address: addressSchema,
  customer_tax_ids: z.array(taxIdSchema).nullish(),
  period_start: time,
  period_end: time,
  due_date: time,
  status_transitions: z.object({ finalized_at: time, paid_at: time }).nullish(),
});

type Invoice = z.infer<typeof invoiceSchema>;

type Line = z.infer<typeof lineSchema>;

function quantityOf(line: Pick<Line, 'quantity' | 'quantity_decimal'>): string | null {
  return line.quantity_decimal ?? line.quantity ?? null;
}

function subscriptionIdOf(invoice: Invoice): string | null {
  return invoice.parent?.subscription_details?.subscription ?? invoice.subscription;
}

function linesOf({ lines, currency }: z.infer<typeof documentSchema>): InvoiceLineData[] {
  return (lines?.data ?? []).map(({ period, parent, price, pricing, ...line }) => ({
    id: stripeId(line.id),
    name: line.description,
    quantity: quantityOf(line),
    planRefs: price
      ? planRefsOf(price)
      : [pricing?.price_details?.price, pricing?.price_details?.product].filter(isPresent),
    period: period?.start != null ? { from: period.start, to: period.end } : null,
    total: stripeMoney(line.amount, currency),
    tax: optionalMoney(line.taxes ?? line.tax_amounts, currency),
    isProration:
      line.proration ??
      (parent?.subscription_item_details ?? parent?.invoice_item_details)?.proration ??
      null,
  }));
}

/** An invoice's own period looks back at the one before it, so its lines say better what it is for. */
function periodOf(invoice: Invoice, lines: readonly InvoiceLineData[]): Period | null {
  const periods = lines.map(({ period }) => period).filter(isPresent);
  if (periods.length === 0)
    return invoice.period_start === null ? null : { from: invoice.period_start, to: invoice.period_end };
  return {
    from: Math.min(...periods.map(({ from }) => from)),
    to: Math.max(...periods.map(({ from, to }) => to ?? from)),
  };
}

/** Stripe counts attempts. The last one may be a bank debit that is under way, unless a retry is scheduled. */
function failedAttemptsOf({ attempt_count: attempts, next_payment_attempt: retryAt }: Invoice): number {
  return Math.max((attempts ?? 0) - Number(retryAt === null), 0);
}

function invoiceData(invoice: Invoice, envelope: Envelope): Partial<InvoiceData> {
  const { currency, starting_balance: before, ending_balance: after } = invoice;
  const { status } = invoiceStatus(invoice.status);
  // A negative balance is the customer's credit.
  const credit = before != null && after != null ? Decimal.min(after, 0).minus(Decimal.min(before, 0)) : null;
  return {
    accountId: invoice.customer ?? invoice.customer_account,
    subscriptionId: subscriptionIdOf(invoice),
    customerKey: customerKeyIn(invoice.metadata, envelope.customerKeyNames),
    metadata: invoice.metadata,
    nativeInvoiceId: id.safeParse(invoice.metadata?.[NATIVE_INVOICE_METADATA]).data ?? null,
    number: invoice.number ?? null,
    status,
    providerStatus: invoice.status,
    billingReason: invoice.billing_reason,
    description: invoice.description,
    subtotal: optionalMoney(invoice.subtotal, currency),
    discount: optionalMoney(invoice.total_discount_amounts, currency),
    net: optionalMoney(invoice.total_excluding_tax, currency),
    tax: stripeMoney(invoice.total_taxes ?? invoice.tax ?? '0', currency),
    total: stripeMoney(invoice.total, currency),
    creditApplied: optionalMoney(credit && Decimal.max(credit, 0), currency),
    amountPaid: optionalMoney(invoice.amount_paid, currency),
    amountDue: optionalMoney(
      status === 'VOIDED' ? '0' : (invoice.amount_remaining ?? invoice.amount_due),
      currency,
    ),
    billedTo: {
      name: invoice.customer_name,
      email: invoice.customer_email,
      address: invoice.customer_address,
      taxId: invoice.customer_tax_ids?.[0] ?? null,
    },
    createdAt: invoice.created,
    issuedAt: invoice.status_transitions?.finalized_at ?? null,
    dueAt: invoice.due_date,
    paidAt: invoice.status_transitions?.paid_at ?? null,
    failedAttempts: status === 'PAID' ? 0 : failedAttemptsOf(invoice),
    actionRequired: status === 'ISSUED' ? undefined : false,
  };
}

/** Before 2025-03-31 an invoice names its one payment itself. */
function paymentsOf(invoice: Invoice): z.infer<typeof invoicePaymentSchema>[] {
  if (invoice.payments) return invoice.payments.data;
  const { charge, payment_intent, amount_paid, currency, status, created, status_transitions } = invoice;
  const payment = { charge, payment_intent };
  return [
    { invoice: stripeId(invoice.id), payment, amount_paid, currency, status, created, status_transitions },
  ];
}

/** An invoice with no subscription can still collect what one has left pending, such as a proration. */
function isForSubscription({ price, proration, parent }: Line): boolean {
  return Boolean(
    price?.interval ||
    proration ||
    parent?.subscription_item_details ||
    parent?.invoice_item_details?.proration,
  );
}

/** A credit note may give the money back outside Stripe or as credit, with no refund to tell of it. */
function isFullyCredited(invoice: Invoice): boolean {
  const collected = new Decimal(invoice.total).minus(invoice.pre_payment_credit_notes_amount ?? 0);
  return new Decimal(invoice.total).gt(0) && collected.lte(invoice.post_payment_credit_notes_amount ?? 0);
}

/** A paid invoice with no subscription sells its one-time prices. */
function purchaseFacts(invoice: Invoice, version: ReturnType<typeof fullCopy>): AnyFact[] {
  const items = (invoice.lines?.data ?? []).flatMap((line) => {
    const planRefs = line.price
      ? priceRefsOf(line.price)
      : [line.pricing?.price_details?.price].filter(isPresent);
    const quantity = quantityOf(line);
    const isSold = planRefs.length > 0 && quantity !== '0' && !line.amount.startsWith('-');
    return isSold && !isForSubscription(line) ? [{ planRefs, quantity }] : [];
  });
  const isSale = subscriptionIdOf(invoice) === null && !invoice.metadata?.[NATIVE_INVOICE_METADATA];
  if (!isSale || invoice.status !== 'paid' || items.length === 0) return [];
  const data = withoutBlanks({
    accountId: invoice.customer ?? invoice.customer_account,
    invoiceId: stripeId(invoice.id),
    items,
    isPaid: true,
    isRefunded: isFullyCredited(invoice),
    createdAt: invoice.created,
    paidAt: invoice.status_transitions?.paid_at,
  });
  const copy = invoice.lines?.has_more ? { source: 'first lines', objectTime: 1 } : version;
  return [{ kind: 'purchase', id: stripeId(invoice.id), ...copy, data }];
}

export const translateInvoice = translator(invoiceSchema, (invoice, envelope) => {
  const identity = { kind: 'invoice', id: stripeId(invoice.id) } as const;
  const attempts = Math.min(Math.max(invoice.attempt_count ?? 0, 0), MAX_ATTEMPTS);
  const version = fullCopy(envelope, invoiceStatus(invoice.status).rank * (MAX_ATTEMPTS + 1) + attempts);
  const lines = linesOf(invoice);
  const contents = { lines, period: periodOf(invoice, lines) };
  const facts: AnyFact[] = [
    { ...identity, ...version, data: invoiceData(invoice, envelope) },
    // The first few lines of a long invoice must not replace all of them, unless those were an earlier draft's.
    invoice.lines?.has_more
      ? { ...identity, source: 'first lines', objectTime: 0, rank: version.rank, data: contents }
      : {
          ...identity,
          ...version,
          ...(invoice.status === 'draft' && { objectTime: 0 }),
          source: 'lines',
          data: contents,
        },
    ...paymentsOf(invoice).flatMap((payment) => invoicePaymentFacts(payment, 'invoice', invoice.customer)),
    ...purchaseFacts(invoice, version),
  ];
  // Only the event's type tells, so the events that tie with it must not undo it.
  if (envelope.action === 'payment_action_required')
    facts.push({
      ...identity,
      source: 'action',
      objectTime: envelope.sentAt,
      data: { actionRequired: true },
    });
  if (envelope.action === 'sent')
    facts.push({
      ...identity,
      source: 'email',
      objectTime: envelope.sentAt,
      data: { sentAt: envelope.sentAt },
    });
  if (envelope.action === 'payment_failed')
    facts.push({
      ...identity,
      source: 'failure',
      objectTime: envelope.sentAt,
      data: { failedAt: envelope.sentAt },
    });
  return facts;
});

const creditNoteSchema = documentSchema.extend({
  invoice: reference,
  tax_amounts: summed,
  reason: textOrNull,
  memo: textOrNull,
  effective_at: time,
  voided_at: time,
});

export const translateCreditNote = translator(creditNoteSchema, (note, envelope) => {
  if (note.metadata?.[NATIVE_CREDIT_NOTE_METADATA]) return [];
  const { status, rank } = creditNoteStatus(note.status);
  const data = {
    accountId: note.customer,
    invoiceId: note.invoice,
    number: note.number ?? null,
    status,
    providerStatus: note.status,
    reason: note.reason,
    memo: note.memo,
    subtotal: optionalMoney(note.subtotal, note.currency),
    tax: optionalMoney(note.total_taxes ?? note.tax_amounts, note.currency),
    total: stripeMoney(note.total, note.currency),
    lines: linesOf(note),
    createdAt: note.created,
    issuedAt: note.effective_at ?? note.created,
    voidedAt: note.voided_at,
  };
  return [{ kind: 'creditNote', id: stripeId(note.id), ...fullCopy(envelope, rank), data }];
});
