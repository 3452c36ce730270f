import { mirroredId } from '../../../platform/ids.js';
import { Decimal, sum } from '../../../platform/money/decimal.js';
import { type Money, money } from '../../../platform/money/money.js';
import { MAX_KEY_LENGTH } from '../../../platform/text.js';
import type { InvoiceData } from '../../../providers/facts/billing.js';
import {
  landProviderInvoice,
  landProviderRefunds,
  nativeInvoiceFor,
} from '../invoicing/apps/provider-reports.js';
import { saveCreditNote } from '../records/credit-notes/save.js';
import { saveInvoice } from '../records/invoices/save.js';
import type { InvoiceDetails } from '../records/invoices/tables.js';
import { refunds } from '../records/refunds/tables.js';
import { buyerOfSale, ownerOf, placeOf } from './ownership.js';
import type { Refresh } from './refresh.js';
import { removeRecord } from './remove.js';
import { statementOf } from './statements.js';

export async function refreshInvoice(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  // A payment or refund may point at one of Tollgraph's own invoices.
  if (!id.startsWith(mirroredId(provider, ''))) return reportRefunds(refresh, id);
  const data = (await refresh.live('invoice', id)) ?? (await statementOf(refresh, id));
  if (!data || (await isNative(refresh, id, data)) || !data.total) {
    await removeRecord(refresh, 'invoice', id);
    return;
  }

  const { accountId = null, subscriptionId = null, status = 'UNKNOWN', total } = data;
  const buyer = subscriptionId ? {} : await buyerOfSale(refresh, id);
  const customerKey = await ownerOf(refresh, id, {
    ...data,
    customerKey: data.customerKey ?? buyer.customerKey,
    referencedKey: buyer.referencedKey,
  });
  // Either the invoice or its refunds may be the first to tell.
  const summed = await refundedOf(refresh, id, total.currency);
  const refunded =
    summed && new Decimal(summed.amount).gt(data.refunded?.amount ?? -1) ? summed : (data.refunded ?? null);
  const before = await saveInvoice(runtime, tx, {
    id,
    provider,
    customerKey,
    accountId,
    subscriptionId,
    number: numberOf(data),
    status,
    createdAt: data.createdAt ?? 0,
    details: { ...detailsOf(data), total, refunded },
  });
  refresh.noteOwner(before, { customerKey, accountId });
  if (!subscriptionId) await refresh.markChildren('invoiceId', id, ['purchase']);
}

export async function refreshCreditNote(refresh: Refresh, id: string): Promise<void> {
  const { runtime, tx, provider } = refresh;
  const data = await refresh.live('creditNote', id);
  if (!data?.total) {
    await removeRecord(refresh, 'creditNote', id);
    return;
  }
  const {
    subtotal = null,
    tax = null,
    total,
    lines = [],
    providerStatus,
    reason,
    memo,
    issuedAt,
    voidedAt,
  } = data;
  await saveCreditNote(runtime, tx, {
    id,
    provider,
    ...(await placeOf(refresh, id, data)),
    number: numberOf(data),
    status: data.status ?? 'UNKNOWN',
    createdAt: data.createdAt ?? 0,
    details: { subtotal, tax, total, lines, providerStatus, reason, memo, issuedAt, voidedAt },
  });
}

/** Tells whether the provider only collects one of Tollgraph's own invoices, and passes on how that is going. */
async function isNative(
  { runtime, tx, isRebuild }: Refresh,
  id: string,
  data: Partial<InvoiceData>,
): Promise<boolean> {
  const { nativeInvoiceId, status = 'UNKNOWN', failedAttempts, failedAt, actionRequired, paidAt } = data;
  if (!nativeInvoiceId) return false;
  // The native invoice has heard this before, and may have moved on since.
  if (isRebuild) return (await nativeInvoiceFor(tx, id)) !== null;
  return landProviderInvoice(runtime, tx, {
    nativeInvoiceId,
    mirroredId: id,
    status,
    failedAttempts,
    failedAt,
    sentAt: data.sentAt,
    actionRequired,
    paidAt,
  });
}

async function reportRefunds(refresh: Refresh, nativeId: string): Promise<void> {
  const { runtime, tx } = refresh;
  const made = await tx.findOne(refunds, { invoiceId: nativeId });
  if (!made) return;
  const refunded = await refundedOf(refresh, nativeId, made.details.amount.currency);
  await landProviderRefunds(runtime, tx, nativeId, refunded?.amount ?? '0');
}

async function refundedOf({ tx }: Refresh, invoiceId: string, currency: string): Promise<Money | null> {
  const amounts = (await tx.find(refunds, { invoiceId, status: 'SUCCEEDED' }))
    .map(({ details }) => details.amount)
    .filter((amount) => amount.currency === currency);
  return amounts.length > 0 ? money(sum(amounts.map(({ amount }) => amount)), currency) : null;
}

function numberOf({ number }: { number?: string | null }): string | null {
  return number?.slice(0, MAX_KEY_LENGTH) ?? null;
}

function detailsOf(data: Partial<InvoiceData>): Omit<InvoiceDetails, 'total'> {
  const { subtotal = null, tax = null, lines = [], discount, creditApplied, amountDue } = data;
  const { providerStatus, billedTo, period, issuedAt, dueAt, paidAt } = data;
  const { billingReason, description, net, amountPaid, refundedTax, fee, seats } = data;
  const { discounts, customFields, metadata, hostedUrl, pdfUrl } = data;
  return {
    ...{ subtotal, tax, lines, discount, creditApplied, amountDue },
    ...{ providerStatus, billedTo, period, issuedAt, dueAt, paidAt },
    extras: {
      billingReason,
      description,
      net,
      amountPaid,
      refundedTax,
      fee,
      seats,
      discounts,
      customFields,
      metadata,
      hostedUrl,
      pdfUrl,
    },
  };
}
