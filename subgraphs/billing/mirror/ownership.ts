import type { Belonging } from '../../../providers/facts/billing.js';
import type { Buyer } from '../../../providers/facts/purchases.js';
import { type AccountRow, accounts } from '../customers/accounts.js';
import { nativeInvoiceFor } from '../invoicing/apps/provider-reports.js';
import { payments } from '../records/payments/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import type { Refresh } from './refresh.js';
import { links } from './tables.js';

/** Where a record ends up. */
export interface Place extends Belonging {
  customerKey: string;
}

/** A link made by mutation, to the subscription or else to its account, comes before anything that the provider says. */
export async function subscriptionOwner(
  refresh: Refresh,
  id: string,
  accountId: string | null,
  { customerKey: ownKey, referencedKey }: Claims,
): Promise<string> {
  const { tx } = refresh;
  const link = await tx.findOne(links, { kind: 'subscription', id });
  if (link) return link.customerKey;
  const account = accountId === null ? null : await tx.findOne(accounts, { id: accountId });
  if (account?.linkSource === 'MANUAL') return account.customerKey;
  return ownKey ?? linkedKeyOf(account) ?? referencedKey ?? accountId ?? id;
}

/** What a record says of its place, with the customer that its own metadata names. */
type Claims = Partial<Belonging & { customerKey: string | null; referencedKey: string }>;

function linkedKeyOf(account: AccountRow | null): string | null {
  return account?.linkSource ? account.customerKey : null;
}

/**
 * A record follows its subscription. With none, it goes by its own key, unless its account is linked by mutation.
 * Then it follows its account, and with nothing to follow it is its own placeholder.
 */
export async function ownerOf(
  { tx }: Refresh,
  id: string,
  { subscriptionId, accountId, customerKey, referencedKey }: Claims,
): Promise<string> {
  const subscription = subscriptionId ? await tx.findOne(subscriptions, { id: subscriptionId }) : null;
  if (subscription) return subscription.customerKey;
  const account = accountId ? await tx.findOne(accounts, { id: accountId }) : null;
  const ownKey = subscriptionId || account?.linkSource === 'MANUAL' ? null : customerKey;
  return ownKey ?? linkedKeyOf(account) ?? referencedKey ?? accountId ?? subscriptionId ?? id;
}

/** Whom the sale behind an invoice or payment names. The sale goes by the same id. */
export async function buyerOfSale(refresh: Refresh, id: string): Promise<Buyer> {
  const sale = await refresh.live('purchase', id);
  if (!sale || sale.paymentId || sale.customerKey) return sale ?? {};
  // A checkout that came before the invoice has told only the payment, which may not be saved yet.
  const saved = await refresh.tx.find(payments, { invoiceId: id });
  for (const paymentId of [...saved.map((row) => row.id), ...refresh.stale.payment]) {
    const payment = await refresh.live('payment', paymentId);
    if (payment?.buyer && payment.invoiceId === id) return payment.buyer;
  }
  return sale;
}

/** A record takes what it does not say from its invoice. One of Tollgraph's own stands in for the provider's. */
export async function placeOf(refresh: Refresh, id: string, said: Claims): Promise<Place> {
  const invoiceId = said.invoiceId ?? null;
  const invoice = await refresh.live('invoice', invoiceId);
  const accountId = said.accountId ?? invoice?.accountId ?? null;
  const native = invoiceId === null ? null : await nativeInvoiceFor(refresh.tx, invoiceId);
  if (native)
    return {
      customerKey: native.customerKey,
      accountId,
      subscriptionId: native.subscriptionId,
      invoiceId: native.id,
    };

  const subscriptionId = said.subscriptionId ?? invoice?.subscriptionId ?? null;
  const buyer = subscriptionId ? {} : await buyerOfSale(refresh, invoiceId ?? id);
  const customerKey = await ownerOf(refresh, id, {
    subscriptionId,
    accountId,
    customerKey: said.customerKey ?? invoice?.customerKey ?? buyer.customerKey,
    referencedKey: buyer.referencedKey,
  });
  return { customerKey, accountId, subscriptionId, invoiceId };
}
