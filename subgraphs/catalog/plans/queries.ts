import { hasScope, ownKeys } from '../../../platform/access/caller.js';
import type { Where } from '../../../platform/database/where.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, defineLoader, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage } from '../../../platform/subgraph/pages.js';
import { HeldPlanIdsDocument } from '../operations.generated.js';
import { statusAt } from './status.js';
import { type PlanRow, plans } from './tables.js';
import type { Plan, PlansArgs } from './types.js';

export const loadPlanRow = rowLoader(plans, 'id');

const isHeldByCaller = defineLoader<string, boolean>(async ({ caller, runtime }, planIds) => {
  const customerKeys = ownKeys(caller);
  const held =
    customerKeys.length > 0
      ? (await runtime.peers.request('billing', HeldPlanIdsDocument, { customerKeys })).heldPlanIds
      : [];
  return planIds.map((id) => held.includes(id));
});

/** By id, a caller also reaches the private and mirrored plans that they subscribe to. */
export async function loadPlan(context: Context, id: string | undefined): Promise<Plan | null> {
  const row = id === undefined ? null : await loadPlanRow(context, id);
  if (!row) return null;
  const plan = viewOf(context, row);
  const isPublic = !row.isPrivate && (plan.status === 'ACTIVE' || plan.status === 'ARCHIVED');
  return isPublic || hasScope(context.caller, 'catalog:read') || (await isHeldByCaller(context, row.id))
    ? plan
    : null;
}

export async function findPlan(
  context: Context,
  key: string,
  version: number | null | undefined,
): Promise<Plan | null> {
  const where = { ...listable(context), key, version: version ?? undefined };
  const row = await context.runtime.database.read.findOne(plans, where, { version: 'DESC', id: 'ASC' });
  return row && viewOf(context, row);
}

export function listPlans(context: Context, args: PlansArgs): Promise<Connection<Plan>> {
  return loadPage(context, args, {
    table: plans,
    where: { ...listable(context), provider: args.provider ?? undefined },
    orderBy: { key: 'ASC', version: 'ASC', id: 'ASC' },
    toNode: (row) => viewOf(context, row),
  });
}

function listable({ caller, runtime }: Context): Where<PlanRow> {
  return hasScope(caller, 'catalog:read')
    ? {}
    : { isPrivate: false, effectiveFrom: { lte: runtime.clock.now() } };
}

function viewOf({ runtime }: Context, row: PlanRow): Plan {
  return { ...row, status: statusAt(row, runtime.clock.now()) };
}
