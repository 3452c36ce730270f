import { z } from 'zod';
import { Decimal, sum } from '../../platform/money/decimal.js';
import { type Money, money } from '../../platform/money/money.js';
import type { CreditNoteStatus, InvoiceStatus } from '../facts/billing.js';
import type { AnyFact } from '../facts/index.js';
import {
  currency,
  customerKeyIn,
  exactNumber,
  id,
  metadata,
  optionalId,
  statusTable,
  statusWord,
  textOrNull,
} from '../reading.js';
import { planRefsOf, priceSchema } from './catalog.js';
import { discountsSchema } from './discounts.js';
import { purchaseFact } from './purchases.js';
import {
  accountFacts,
  accountFields,
  accountIdOf,
  airwallexId,
  fullCopy,
  partyFields,
  partyOf,
  periodOf,
  reference,
  time,
  translator,
} from './reading.js';

const invoiceStatus = statusTable<InvoiceStatus>({
  DRAFT: 'DRAFT',
  FINALIZED: 'ISSUED',
  // Older versions have only these three.
  SENT: 'ISSUED',
  PAYMENT_FAILED: 'UNCOLLECTIBLE',
  PAID: 'PAID',

  VOIDED: 'VOIDED',
});

const creditNoteStatus = statusTable<CreditNoteStatus>({
  DRAFT: 'DRAFT',
  FINALIZED: 'ISSUED',
  VOIDED: 'VOIDED',
});

/** What invoices and credit notes have in common. Amounts are in major units. */
const documentSchema = z.object({
  id,
  number: optionalId,
  status: statusWord,
  currency,
  total_amount: exactNumber,
  total_tax_amount: exactNumber.nullish(),
  total_discount_amounts: z.array(z.object({ amount: exactNumber })).nullish(),
  memo: textOrNull,
  created_at: time,
  finalized_at: time,
  ...accountFields,
});

function amountsOf(
  document: z.infer<typeof documentSchema>,
): Record<'subtotal' | 'discount' | 'tax' | 'total', Money> {
  const tax = document.total_tax_amount ?? '0';
  const discount = sum((document.total_discount_amounts ?? []).map(({ amount }) => amount));
  return {
    subtotal: money(new Decimal(document.total_amount).minus(tax).plus(discount), document.currency),
    discount: money(discount, document.currency),
    tax: money(tax, document.currency),
    total: money(document.total_amount, document.currency),
  };
}

const invoiceSchema = documentSchema.extend({
  payment_status: statusWord.nullish(),
  subscription_id: reference,
  amount_due: exactNumber.nullish(),
  credit_note_amount_before_payment: exactNumber.nullish(),
  credit_note_amount_after_payment: exactNumber.nullish(),
  applied_discounts: discountsSchema,
  metadata,
  billing_customer: z.object(partyFields).nullish(),
  period_start_at: time,
  period_end_at: time,
  due_at: time,
  paid_at: time,
});

function collectedBy(invoice: z.infer<typeof invoiceSchema>): Decimal {
  return new Decimal(invoice.total_amount).minus(invoice.credit_note_amount_before_payment ?? 0);
}

/** A credit note may pay the money back outside Airwallex, with no refund to tell of it. */
function isFullyCredited(invoice: z.infer<typeof invoiceSchema>): boolean {
  const credited = new Decimal(invoice.credit_note_amount_after_payment ?? 0);
  return new Decimal(invoice.total_amount).gt(0) && credited.gte(collectedBy(invoice));
}

export const translateInvoice = translator(invoiceSchema, (invoice, envelope) => {
  const isPaid = invoice.status === 'FINALIZED' && invoice.payment_status === 'PAID';
  const { status, rank } = invoiceStatus(isPaid ? 'PAID' : invoice.status);
  const isSettled = status === 'PAID' || status === 'VOIDED';
  const data = {
    accountId: accountIdOf(invoice),
    subscriptionId: invoice.subscription_id,
    customerKey: customerKeyIn(invoice.metadata, envelope.customerKeyNames),
    metadata: invoice.metadata ?? null,
    discounts: invoice.applied_discounts,
    number: invoice.number ?? null,
    status,
    providerStatus: invoice.status,
    ...amountsOf(invoice),
    amountDue: money(isSettled ? '0' : (invoice.amount_due ?? invoice.total_amount), invoice.currency),
    description: invoice.memo,
    billedTo: invoice.billing_customer ? partyOf(invoice.billing_customer) : null,
    period: periodOf(invoice.period_start_at, invoice.period_end_at),
    createdAt: invoice.created_at,
    issuedAt: invoice.finalized_at ?? (status === 'DRAFT' ? null : invoice.created_at),
    dueAt: invoice.due_at,
    paidAt: invoice.paid_at,
  };
  const [invoiceId, version] = [airwallexId(invoice.id), fullCopy(envelope, rank)];
  const { accountId, customerKey, createdAt, paidAt } = data;
  const sale = {
    accountId,
    customerKey,
    createdAt,
    paidAt,
    total: money(collectedBy(invoice), invoice.currency),
    isPaid: status === 'PAID',
    isRefunded: isFullyCredited(invoice),
  };
  return [
    ...accountFacts(accountId, 'invoice', data.billedTo),
    { kind: 'invoice', id: invoiceId, ...version, data },
    ...(data.subscriptionId || status === 'DRAFT' ? [] : [purchaseFact(invoiceId, version, sale)]),
  ];
});

const lineSchema = z.object({
  id,
  label: textOrNull,
  description: textOrNull,
  quantity: exactNumber.nullish(),
  amount: exactNumber,
  currency,
  tax_amount: exactNumber.nullish(),
  price: priceSchema.nullish(),
  rate_card_item: z.object({ rate_card_id: id }).nullish(),
  period_starts_at: time,
  period_ends_at: time,
  period_start_at: time,
  period_end_at: time,
});

type Line = z.infer<typeof lineSchema>;

/** A product may have recurring prices too, so only the price names what was bought. */
function boughtFacts(invoiceId: string, lines: Line[]): AnyFact[] {
  const items = lines.flatMap(({ price, quantity = null, amount }) =>
    price && !price.recurring && new Decimal(amount).gte(0) ? { planRefs: [price.id], quantity } : [],
  );
  return items.length > 0 ? [purchaseFact(invoiceId, { source: 'lines', objectTime: 0 }, { items })] : [];
}

export const translateLines = translator(z.object({ id, items: z.array(lineSchema) }), (list) => {
  const lines = list.items.map((line) => ({
    id: airwallexId(line.id),
    name: line.label ?? line.description ?? line.price?.name ?? line.price?.description ?? null,
    quantity: line.quantity ?? null,
    period: periodOf(
      line.period_starts_at ?? line.period_start_at,
      line.period_ends_at ?? line.period_end_at,
    ),
    total: money(line.amount, line.currency),
    tax: line.tax_amount == null ? null : money(line.tax_amount, line.currency),
    planRefs: line.price
      ? planRefsOf(line.price)
      : line.rate_card_item
        ? [line.rate_card_item.rate_card_id]
        : [],
  }));
  const invoiceId = airwallexId(list.id);
  // Dated by its envelope alone, so that it can't outdate the news that the invoice is gone.
  return [
    { kind: 'invoice', id: invoiceId, source: 'lines', objectTime: 0, data: { lines } },
    ...boughtFacts(invoiceId, list.items),
  ];
});

const creditNoteSchema = documentSchema.extend({
  invoice_id: reference,
  reason: textOrNull,
  voided_at: time,
});

export const translateCreditNote = translator(creditNoteSchema, (note, envelope) => {
  const { status, rank } = creditNoteStatus(note.status);
  const { subtotal, tax, total } = amountsOf(note);
  const data = {
    accountId: accountIdOf(note),
    invoiceId: note.invoice_id,
    number: note.number ?? null,
    status,
    providerStatus: note.status,
    reason: note.reason,
    memo: note.memo,
    subtotal,
    tax,
    total,
    createdAt: note.created_at,
    issuedAt: note.finalized_at,
    voidedAt: note.voided_at,
  };
  return [{ kind: 'creditNote', id: airwallexId(note.id), ...fullCopy(envelope, rank), data }];
});
