import { compare, getOrCreate } from '../../../platform/collections.js';
import { type Context, defineSharedLoader } from '../../../platform/subgraph/context.js';
import { catalogOf } from '../catalog/client.js';
import { maySeeCustomer } from '../customers/access.js';
import { type CreditCost, creditCostOf } from '../usage/credit-pools/costs.js';
import { ANY_METER } from '../usage/hooks.js';
import { mayReadFeature } from '../usage/reports/request.js';
import { mayCheck } from './access.js';
import { unitsOfCheck } from './cost.js';
import { memberValue, poolPays } from './engine/member-value.js';
import type { EntitlementValue } from './engine/value.js';
import { evaluate } from './evaluate.js';
import { readRows, readRowsOf } from './read.js';
import { type EntitlementKey, type EntitlementRow, idOf } from './tables.js';
import type { Entitlement } from './types.js';

export const loadRow = defineSharedLoader<EntitlementKey, EntitlementRow>((runtime, keys) =>
  readRows(runtime, runtime.database.read, keys),
);

const loadRowsOf = defineSharedLoader<string, EntitlementRow[]>((runtime, customerKeys) =>
  readRowsOf(runtime, runtime.database.read, customerKeys),
);

const loadValue = defineSharedLoader<EntitlementRow, EntitlementValue>(async (runtime, rows) =>
  (await evaluate(runtime, runtime.database.read, rows)).map(({ value }) => value),
);

/** `hasAccess` is false where the customer has none. It is null only for a caller who may not ask. */
export async function loadEntitlement(
  context: Context,
  customerKey: string | null | undefined,
  featureKey: string | null | undefined,
): Promise<Entitlement | null> {
  if (customerKey == null || featureKey == null || !mayCheck(context.caller, customerKey)) return null;
  const key = { customerKey, featureKey };
  const loaded = getOrCreate(context.loaders, loadEntitlement, () => new Map()) as Map<
    string,
    Promise<Entitlement>
  >;
  // Many fields lead to the same one, such as each of its grants.
  return getOrCreate(loaded, JSON.stringify(key), () => check(context, key));
}

async function check(context: Context, key: EntitlementKey): Promise<Entitlement> {
  let creditCost: CreditCost | null;
  try {
    creditCost = creditCostOf(await catalogOf(context.runtime), key.featureKey);
  } catch (error) {
    // While the catalog is down, a check is still answered, unless a no might be wrong because of a credit pool.
    const own = await viewOfRow(context, await loadRow(context, key));
    if (own.hasAccess) return own;
    const rows = await loadRowsOf(context, key.customerKey);
    if (rows.some(({ meterSlug }) => meterSlug === ANY_METER)) throw error;
    return own;
  }
  if (!creditCost) return viewOfRow(context, await loadRow(context, key));

  const poolKey = { customerKey: key.customerKey, featureKey: creditCost.poolKey };
  const [row, poolRow] = await Promise.all([loadRow(context, key), loadRow(context, poolKey)]);
  const own = row.timeline.sources.length > 0 ? await valueOfRow(context, row) : null;
  const pool = await valueOfRow(context, poolRow);
  if (!poolPays(own, pool)) return viewOfRow(context, row);
  return entitlementView(context, key, memberValue(pool, key.featureKey, creditCost));
}

/** Those that have a live source, and those that their credit pools pay for, by feature. */
export async function listEntitlements(context: Context, customerKey: string): Promise<Entitlement[] | null> {
  if (!maySeeCustomer(context.caller, customerKey)) return null;
  const rows = await loadRowsOf(context, customerKey);
  const all = await Promise.all(rows.map((row) => viewOfRow(context, row)));
  const live = all.filter(({ type }) => type !== null);
  // While the catalog is down, what is plainly given is still listed.
  const catalog = await catalogOf(context.runtime).catch(() => null);
  const memberKeys = live
    .flatMap((pool) => catalog?.feature(pool.featureKey)?.pays ?? [])
    .map(({ featureKey }) => featureKey);
  const members = await Promise.all(
    memberKeys.map((featureKey) => check(context, { customerKey, featureKey })),
  );
  return [...live.filter(({ featureKey }) => !memberKeys.includes(featureKey)), ...members].sort(
    (left, right) => compare(left.featureKey, right.featureKey),
  );
}

async function viewOfRow(context: Context, row: EntitlementRow): Promise<Entitlement> {
  return entitlementView(context, row, await valueOfRow(context, row));
}

async function valueOfRow(context: Context, row: EntitlementRow): Promise<EntitlementValue> {
  await context.budget.spend(unitsOfCheck(row.timeline));
  return loadValue(context, row);
}

export async function entitlementView(
  context: Context,
  { customerKey, featureKey }: EntitlementKey,
  value: EntitlementValue,
): Promise<Entitlement> {
  const showsQuantities = await seesQuantitiesOf(context, featureKey);
  const identity = { id: idOf({ customerKey, featureKey }), customerKey, featureKey, showsQuantities };
  return Object.assign(identity, value, showsQuantities ? null : HIDDEN_QUANTITIES);
}

const HIDDEN_QUANTITIES = {
  balance: null,
  reserved: null,
  usage: null,
  overage: null,
  totalAvailable: null,
  remaining: {},
};

export async function seesQuantitiesOf({ caller, runtime }: Context, featureKey: string): Promise<boolean> {
  if (caller.kind !== 'customer') return true;
  return mayReadFeature(caller, await catalogOf(runtime), featureKey);
}

/** Whether the caller sees the grants and history behind an entitlement. */
export function seesDetails({ caller }: Context, { customerKey, showsQuantities }: Entitlement): boolean {
  return showsQuantities && maySeeCustomer(caller, customerKey);
}
