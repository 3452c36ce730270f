import { isPresent, unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Fact } from '../../../platform/runtime/fact.js';
import { mirroredObjects } from '../../../platform/work/mirror/tables.js';
import type { BillingData } from '../../../providers/facts/billing.js';
import { accounts } from '../customers/accounts.js';
import { lockCustomer } from '../customers/save.js';
import { owners } from '../entitlements/tables.js';
import { lockMirror } from '../records/save.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { links, mirroredItems } from './tables.js';

const MAX_SUBSCRIPTIONS = 400;

/** Reads at once what refreshing a batch's subscriptions would read one by one, under the same locks. */
export async function preloadSubscriptions(tx: Transaction, facts: readonly Fact[]): Promise<void> {
  const id = unique(facts.map(subscriptionIdIn).filter(isPresent)).slice(0, MAX_SUBSCRIPTIONS);
  if (id.length < 2) return;
  await lockMirror(tx);
  // Only a holder of that lock makes a mirrored subscription, or moves it to another customer.
  const stored = await tx.find(subscriptions, { id });
  await lockCustomer(tx, ...stored.map(({ customerKey }) => customerKey));
  const accountIds = unique(stored.map(({ accountId }) => accountId).filter(isPresent));

  await tx.preload(subscriptions, { id });
  await tx.preload(owners, { id });
  await tx.preload(mirroredItems, { subscriptionId: id });
  await tx.preload(links, { kind: ['subscription'], id });
  await tx.preload(accounts, { id: accountIds });
  await tx.preload(mirroredObjects, { kind: ['subscription', 'subscriptionItemList'], id });
  await tx.preload(mirroredObjects, { kind: ['accountSnapshot'], id: accountIds });
}

function subscriptionIdIn({ kind, id, data }: Fact): string | undefined {
  if (kind === 'subscriptionItem') return (data as Partial<BillingData['subscriptionItem']>).subscriptionId;
  return kind === 'subscription' ? id : undefined;
}
