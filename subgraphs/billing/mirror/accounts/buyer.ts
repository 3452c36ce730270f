import { isPresent, unique } from '../../../../platform/collections.js';
import { accounts } from '../../customers/accounts.js';
import { buyerOfSale } from '../ownership.js';
import type { Refresh } from '../refresh.js';
import { links } from '../tables.js';

// A checkout often puts the customer's key on what it sells, and none on the account that it makes.

type Sale = 'subscription' | 'purchase';

/** The customer that all of an account's subscriptions name. With none, its purchases decide in the same way. */
export async function buyerOf(refresh: Refresh, accountId: string): Promise<string | null> {
  for (const kind of ['subscription', 'purchase'] as const) {
    const keys = await keysNamed(refresh, kind, accountId);
    if (keys.size > 0) return keys.size === 1 ? ([...keys][0] ?? null) : null;
  }
  return null;
}

/** Marks the accounts whose buyer the stale sales change. It comes first, so that no record moves twice. */
export async function markBuyers(refresh: Refresh): Promise<void> {
  const { tx, stale } = refresh;
  const accountIds: (string | null | undefined)[] = [];
  for (const kind of ['subscription', 'purchase'] as const) {
    const table = refresh.tableOf<{ id: string; accountId: string | null }>(kind);
    for (const id of stale[kind])
      accountIds.push(
        (await refresh.state(kind, id))?.data.accountId,
        (await tx.findOne(table, { id }))?.accountId,
      );
  }
  for (const id of unique(accountIds.filter(isPresent))) {
    if (stale.account.has(id)) continue;
    const account = await tx.findOne(accounts, { id });
    if (account?.linkSource === 'MANUAL' || account?.linkSource === 'PROVIDER') continue;
    if ((await buyerOf(refresh, id)) !== (account?.linkSource ? account.customerKey : null))
      stale.account.add(id);
  }
}

/** Null stands for a sale that names nobody. It stops as soon as there can be no buyer. */
async function keysNamed(refresh: Refresh, kind: Sale, accountId: string): Promise<Set<string | null>> {
  const saved = await refresh.tx.pick(refresh.tableOf<{ id: string; accountId: string }>(kind), ['id'], {
    accountId,
  });
  const keys = new Set<string | null>();
  for (const id of unique([...saved.map((row) => row.id), ...refresh.stale[kind]])) {
    const data = (await refresh.state(kind, id))?.data;
    if (data?.accountId !== accountId) continue;
    const key =
      kind === 'purchase'
        ? await keyOfPurchase(refresh, id)
        : ((await refresh.tx.findOne(links, { kind, id }))?.customerKey ?? data.customerKey);
    keys.add(key ?? data.referencedKey ?? null);
    if (keys.size > 1 || keys.has(null)) break;
  }
  return keys;
}

/** The customer that the metadata of a purchase names, or else that of its payment or invoice, or its reference. */
async function keyOfPurchase(refresh: Refresh, id: string): Promise<string | null | undefined> {
  const purchase = await refresh.live('purchase', id);
  const buyer = await buyerOfSale(refresh, id);
  return (
    buyer.customerKey ??
    (await refresh.live('payment', purchase?.paymentId))?.customerKey ??
    (await refresh.live('invoice', purchase?.invoiceId))?.customerKey ??
    buyer.referencedKey
  );
}
