import { invoices } from '../invoices/tables.js';
import { payments } from '../payments/tables.js';
import { subscriptions } from '../subscriptions/tables.js';
import type { Refresh } from './refresh.js';
import { accounts } from './tables.js';

export async function refreshAccount(refresh: Refresh, id: string): Promise<void> {
  const { tx, provider } = refresh;
  const data = (await refresh.mirrored('account', id)) ?? {};
  const customerKey = data.customerKey ?? id;
  const before = await tx.findOne(accounts, { id });
  tx.save(accounts, { id, provider, customerKey, data });
  refresh.stale.customers.add(customerKey);
  if (!refresh.noteOwner(before, customerKey)) return;
  refresh.mark('subscriptions', await tx.find(subscriptions, { accountId: id }));
  refresh.mark('payments', await tx.find(payments, { accountId: id }));
  refresh.mark('invoices', await tx.find(invoices, { accountId: id }));
}
