import type { Transaction } from '../../../../platform/database/transaction.js';
import type { LoggedEvent } from '../../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../../platform/runtime/runtime.js';
import { catalogOf } from '../../catalog/client.js';
import { memberValue } from '../../entitlements/engine/member-value.js';
import { balanceBeforeHolds, type EntitlementValue } from '../../entitlements/engine/value.js';
import { type EntitlementKey, readEntitlements } from '../../entitlements/read.js';
import { idOf } from '../../entitlements/tables.js';
import { concerns } from '../rules/matching.js';
import type { RuleRow } from '../rules/tables.js';

interface WatchedBalance extends EntitlementKey {
  /** Its last change. */
  event: LoggedEvent;
  watchers: RuleRow[];
  value: EntitlementValue;
  /** With every hold freed. A hold may be given back, and a threshold is sent only once in a period. */
  unheld: EntitlementValue;
}

/** The changed balances that some rule watches. A credit pool's is also that of each feature that a rule names. */
export async function watchedBalances(
  runtime: Runtime,
  tx: Transaction,
  rules: readonly RuleRow[],
  changes: readonly LoggedEvent[],
): Promise<WatchedBalance[]> {
  const naming = rules.filter(
    ({ type, featureKeys }) => type === 'BALANCE_THRESHOLD' && featureKeys.length > 0,
  );
  const catalog = naming.length > 0 && changes.length > 0 ? await catalogOf(runtime, tx) : null;
  const keyOf = ({ ownerKey, refs }: LoggedEvent): EntitlementKey => ({
    customerKey: ownerKey ?? '',
    featureKey: refs.featureKey ?? '',
  });
  const watched = [...new Map(changes.map((event) => [idOf(keyOf(event)), event])).values()]
    .flatMap((event) => {
      const changed = keyOf(event);
      const members = (catalog?.feature(changed.featureKey)?.pays ?? []).map(({ featureKey, cost }) => ({
        key: { ...changed, featureKey },
        event,
        watchers: naming.filter((rule) => concerns(rule, { ...event, refs: { featureKey } })),
        creditCost: { poolKey: changed.featureKey, cost },
      }));
      const watchers = rules.filter((rule) => concerns(rule, event));
      return [{ key: changed, event, watchers, creditCost: null }, ...members];
    })
    .filter(({ watchers }) => watchers.length > 0);
  if (watched.length === 0) return [];

  const keys = new Map(
    watched.flatMap(({ key, event }) => [key, keyOf(event)]).map((key) => [idOf(key), key]),
  );
  const values = await readEntitlements(runtime, tx, [...keys.values()]);
  const valuesById = new Map([...keys.keys()].map((id, index) => [id, values[index]]));
  return watched.flatMap(({ key, event, watchers, creditCost }) => {
    const value = valuesById.get(idOf(keyOf(event))) as EntitlementValue;
    const unheld = { ...value, balance: balanceBeforeHolds(value) };
    if (!creditCost) return { ...key, event, watchers, value, unheld };
    // An entitlement from before the pool has thresholds of its own.
    if (valuesById.get(idOf(key))?.type) return [];
    const inUnits = (pool: EntitlementValue): EntitlementValue =>
      memberValue(pool, key.featureKey, creditCost);
    return { ...key, event, watchers, value: inUnits(value), unheld: inUnits(unheld) };
  });
}
