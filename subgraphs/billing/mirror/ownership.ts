import type { Belonging } from '../../../providers/facts/billing.js';
import { accounts } from '../customers/accounts.js';
import { nativeInvoiceFor } from '../invoicing/apps/provider-reports.js';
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
  ownKey: string | null | undefined,
): Promise<string> {
  const { tx } = refresh;
  const link = await tx.findOne(links, { kind: 'subscription', id });
  if (link) return link.customerKey;
  const account = accountId === null ? null : await tx.findOne(accounts, { id: accountId });
  if (account?.linkSource === 'MANUAL') return account.customerKey;
  return ownKey ?? account?.customerKey ?? accountId ?? id;
}

/** A record follows its subscription, else its account. With neither, it is its own placeholder. */
export async function ownerOf(
  { tx }: Refresh,
  id: string,
  { subscriptionId, accountId }: Partial<Belonging>,
): Promise<string> {
  const owner =
    (subscriptionId ? await tx.findOne(subscriptions, { id: subscriptionId }) : null) ??
    (accountId ? await tx.findOne(accounts, { id: accountId }) : null);
  return owner?.customerKey ?? accountId ?? subscriptionId ?? id;
}

/** A record takes what it does not say from its invoice. One of Tollgraph's own stands in for the provider's. */
export async function placeOf(refresh: Refresh, id: string, said: Partial<Belonging>): Promise<Place> {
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
  const customerKey = await ownerOf(refresh, id, { subscriptionId, accountId });
  return { customerKey, accountId, subscriptionId, invoiceId };
}
