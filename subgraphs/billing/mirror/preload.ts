import { isPresent, unique } from '../../../platform/collections.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Fact } from '../../../platform/runtime/fact.js';
import { mirroredObjects } from '../../../platform/work/mirror/tables.js';
import type { BillingData } from '../../../providers/facts/billing.js';
import { accounts } from '../customers/accounts.js';
import { mirrorLock } from '../customers/locks.js';
import { lockCustomer } from '../customers/save.js';
import { holdings } from '../entitlements/default-plan/tables.js';
import { owners } from '../entitlements/tables.js';
import { unmatchedSubscriptions } from '../entitlements/unmatched/tables.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { links, mirroredItems } from './tables.js';

const MAX_SUBSCRIPTIONS = 400;

/**
 * Locks what a batch's subscriptions belong to, and names the tables that those locks keep still. Whatever
 * the pass then looks up there for one subscription or account is read for all of them at once.
 */
export async function preloadSubscriptions(tx: Transaction, facts: readonly Fact[]): Promise<void> {
  const ids = unique(facts.map(subscriptionIdIn).filter(isPresent)).slice(0, MAX_SUBSCRIPTIONS);
  if (ids.length < 2) return;

  await tx.lock(mirrorLock);
  // Only the mirror changes these two columns. The rest of a row can change until its customer is locked.
  const places = await tx.pick(subscriptions, ['customerKey', 'accountId'], { id: ids });
  await lockCustomer(tx, ...places.map(({ customerKey }) => customerKey));
  const accountIds = unique(places.map(({ accountId }) => accountId).filter(isPresent));

  tx.preload(subscriptions, 'id', ids);
  tx.preload(owners, 'id', ids);
  tx.preload(holdings, 'id', ids);
  tx.preload(unmatchedSubscriptions, 'id', ids);
  tx.preload(links, 'id', ids);
  tx.preload(mirroredItems, 'subscriptionId', ids);
  tx.preload(mirroredObjects, 'id', ids);
  tx.preload(mirroredObjects, 'id', accountIds);
  tx.preload(accounts, 'id', accountIds);
}

function subscriptionIdIn({ kind, id, data }: Fact): string | undefined {
  if (kind === 'subscriptionItem') return (data as Partial<BillingData['subscriptionItem']>).subscriptionId;
  return kind === 'subscription' ? id : undefined;
}
