import { externalIdOf } from '../../../platform/ids.js';
import type { MeterBalanceData } from '../../../providers/facts/billing.js';
import { accounts } from '../customers/accounts.js';
import { setEntitlementSources } from '../entitlements/sources/save.js';
import type { NewSource } from '../entitlements/tables.js';
import { subscriptionSettings } from '../records/subscriptions/settings.js';
import { accessEnd } from '../records/subscriptions/standing.js';
import type { SubscriptionRecord } from '../records/subscriptions/save.js';
import { subscriptions } from '../records/subscriptions/tables.js';
import { benefitGrants } from './benefit-grants/tables.js';
import type { Refresh } from './refresh.js';

// A provider's benefit or meter names its feature once, for everyone who has it.

/** Marks all that holds a benefit or meter. It has no index to use, but such a name seldom changes. */
export async function markHolders(refresh: Refresh, id: string): Promise<void> {
  const { tx, provider, stale } = refresh;
  // In a rebuild, each of them has its turn still to come.
  if (refresh.isRebuild) return;
  const mentions = { contains: JSON.stringify(id) };
  const fields = Object.entries((await refresh.live('featureName', id)) ?? {});
  const agreements = fields.map(([name, value]) => ({
    details: { contains: `"${name}":${JSON.stringify(value)}` },
  }));
  const outdated = { provider, details: mentions, $not: { $and: agreements } };
  for (const row of await tx.pick(benefitGrants, ['id'], outdated)) stale.benefitGrant.add(row.id);
  for (const row of await tx.pick(accounts, ['id'], { provider, meterBalances: mentions }))
    stale.account.add(row.id);
  for (const row of await tx.pick(subscriptions, ['id'], { provider, terms: mentions }))
    stale.subscription.add(row.id);
}

export async function withFeatureNames(
  refresh: Refresh,
  balances: readonly MeterBalanceData[],
): Promise<MeterBalanceData[]> {
  const named: MeterBalanceData[] = [];
  for (const balance of balances) {
    const name = await refresh.live('featureName', balance.meterId);
    named.push({ ...balance, featureKey: name?.featureKey ?? balance.featureKey });
  }
  return named;
}

/** While a subscription bills for a meter's usage, an empty balance denies nothing: its limit is soft. */
export async function followBilledMeters(
  refresh: Refresh,
  before: SubscriptionRecord | null,
  after: SubscriptionRecord,
): Promise<void> {
  const { runtime, tx } = refresh;
  const metersOf = (record: SubscriptionRecord | null): string[] =>
    record?.terms.items.flatMap(({ meterIds = [] }) => meterIds) ?? [];
  if (metersOf(before).length + metersOf(after).length === 0) return;

  const to = accessEnd(after.terms, runtime.settings.read(subscriptionSettings).pastDueGrace);
  const balances = (await refresh.live('accountSnapshot', after.accountId))?.meterBalances;
  const sources: NewSource[] = [];
  for (const id of to === -Infinity ? [] : metersOf(after)) {
    const featureKey =
      (await refresh.live('featureName', id))?.featureKey ??
      balances?.find(({ meterId }) => meterId === id)?.featureKey ??
      externalIdOf(id);
    sources.push({ kind: 'PROVIDER_METER', featureKey, terms: { type: 'BOOLEAN' }, from: 0, to });
  }
  await setEntitlementSources(runtime, tx, { ...after, id: `use:${after.id}` }, sources);
}
