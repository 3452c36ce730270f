import type { Reader } from '../../../platform/database/reader.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import type { Instant } from '../../../platform/time/instant.js';
import { setTimer } from '../../../platform/work/timers.js';
import { setEntitlementSources } from '../entitlements/sources/save.js';
import { removeOwner } from '../entitlements/sources/subscriptions.js';
import { saveSubscription, standingTimer } from '../records/subscriptions/save.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { couponRedemptions } from './coupons/tables.js';
import { wakeDunning } from './dunning/wake.js';
import { sourcesOf } from './engine/allowances.js';
import { completed, type Contract, endOf } from './engine/contract.js';
import { termsOf } from './engine/terms.js';
import { contracts } from './tables.js';

export async function findContract(reader: Reader, id: string): Promise<Contract | null> {
  const row = await reader.findOne(contracts, { id });
  return row && completed(row.contract);
}

/** The customer's subscription that ends last. */
export async function latestContract(reader: Reader, customerKey: string): Promise<Contract | null> {
  const row = await reader.findOne(contracts, { customerKey }, { endsAt: 'DESC', id: 'DESC' });
  return row && completed(row.contract);
}

/** The customer's subscriptions that had not ended before `since`, in order of time. */
export async function contractsSince(
  reader: Reader,
  customerKey: string,
  since: Instant,
): Promise<Contract[]> {
  const rows = await reader.find(
    contracts,
    { customerKey, endsAt: { gte: since } },
    { orderBy: { endsAt: 'ASC', id: 'ASC' } },
  );
  return rows.map(({ contract }) => completed(contract));
}

/** Stores a contract, with the subscription and the entitlements that follow from it. */
export async function saveContract(
  runtime: Runtime,
  tx: Transaction,
  contract: Contract,
  now: Instant,
): Promise<void> {
  const { id, customerKey, plan } = contract;
  tx.save(contracts, { id, customerKey, planKey: plan?.key ?? null, endsAt: endOf(contract), contract });
  await publishContract(runtime, tx, contract, now);
  await wakeDunning(runtime, tx, contract);
  await setEntitlementSources(runtime, tx, { id, customerKey, provider: 'NATIVE' }, sourcesOf(contract));
}

/** Brings the `BillingSubscription` up to date, which announces whatever has changed in it. */
export async function publishContract(
  runtime: Runtime,
  tx: Transaction,
  contract: Contract,
  now: Instant,
): Promise<void> {
  const { id, customerKey, createdAt } = contract;
  const terms = termsOf(contract, now);
  await saveSubscription(runtime, tx, {
    id,
    provider: 'NATIVE',
    customerKey,
    accountId: null,
    createdAt,
    terms,
  });
}

/** Only for one that has not started, so nothing was billed for it, and its coupon can be redeemed again. */
export async function removeContract(
  runtime: Runtime,
  tx: Transaction,
  { id, customerKey }: Contract,
): Promise<void> {
  await tx.delete(contracts, { id });
  await tx.delete(subscriptions, { id });
  await tx.delete(couponRedemptions, { customerKey, subscriptionId: id });
  await setTimer(runtime, tx, standingTimer, id, null);
  await removeOwner(runtime, tx, { id, customerKey, provider: 'NATIVE' });
  runtime.events.append(tx, {
    topic: 'billing',
    type: 'subscription.deleted',
    audience: 'members',
    ownerKey: customerKey,
    refs: { subscriptionId: id },
  });
}
