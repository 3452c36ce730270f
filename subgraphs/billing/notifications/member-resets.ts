import type { Transaction } from '../../../platform/database/transaction.js';
import type { LoggedEvent } from '../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';
import { catalogOf } from '../catalog/client.js';
import { memberValue } from '../entitlements/engine/member-value.js';
import { readEntitlements } from '../entitlements/read.js';
import type { Outgoing } from './deliveries/queue.js';
import { entitlementData, messageOfEvent } from './messages.js';
import { concerns } from './rules/matching.js';
import type { RuleRow } from './rules/tables.js';

/** A credit pool's reset is also that of each feature that a rule names, in the feature's own units. */
export async function memberResets(
  runtime: Runtime,
  tx: Transaction,
  rules: readonly RuleRow[],
  events: readonly LoggedEvent[],
): Promise<Outgoing[]> {
  const naming = rules.filter(
    ({ type, featureKeys }) => type === 'ENTITLEMENT_RESET' && featureKeys.length > 0,
  );
  const resets = events.filter(({ type }) => type === 'entitlement.reset');
  if (naming.length === 0 || resets.length === 0) return [];

  const catalog = await catalogOf(runtime, tx);
  const watched = resets.flatMap((event) => {
    const [customerKey, poolKey] = [event.ownerKey ?? '', event.refs.featureKey ?? ''];
    return (catalog.feature(poolKey)?.pays ?? []).flatMap(({ featureKey, cost }) => {
      const watchers = naming.filter((rule) => concerns(rule, { ...event, refs: { featureKey } }));
      return watchers.length > 0 ? { event, watchers, customerKey, featureKey, poolKey, cost } : [];
    });
  });
  if (watched.length === 0) return [];

  const poolKeys = watched.map(({ customerKey, poolKey }) => ({ customerKey, featureKey: poolKey }));
  const pools = await readEntitlements(runtime, tx, poolKeys);
  const own = await readEntitlements(runtime, tx, watched);
  return watched.flatMap(({ event, watchers, featureKey, poolKey, cost }, index) => {
    const pool = pools[index];
    // An entitlement from before the pool has resets of its own.
    if (!pool || own[index]?.type) return [];
    const entitlement = entitlementData(featureKey, memberValue(pool, featureKey, { poolKey, cost }));
    return watchers.map((rule) => ({ rule, message: messageOfEvent(event, { entitlement }) }));
  });
}
