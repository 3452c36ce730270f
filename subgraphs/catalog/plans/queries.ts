import type { Where } from '../../../platform/database/where.js';
import type { Catalog } from '../../../platform/pricing/catalog.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import { statusAt, type VersionStatus } from '../../../platform/pricing/versions.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import { type Context, rowLoader } from '../../../platform/subgraph/context.js';
import { loadPage, pageOf, withNodes } from '../../../platform/subgraph/pages.js';
import type { Instant } from '../../../platform/time/instant.js';
import { loadHeldPlanIds, seesWholeCatalog } from '../access.js';
import { loadCatalog } from '../snapshot/queries.js';
import { isPublicPlan } from '../snapshot/storefront.js';
import { type PlanRow, plans } from './tables.js';
import type { Plan, PlansArgs } from './types.js';
import { planOf, planOfRow } from './views.js';

export const loadPlanRow = rowLoader(plans, 'id');

/** By id, a caller also reaches the private and mirrored plans that they subscribe to. */
export async function loadPlan(context: Context, id: string | undefined): Promise<Plan | null> {
  if (id === undefined) return null;
  const isOwn = async (): Promise<boolean> =>
    seesWholeCatalog(context) || (await loadHeldPlanIds(context)).includes(id);
  if (isMirroredId(id)) {
    const row = await loadPlanRow(context, id);
    return row && (await isOwn()) ? planOfRow(context, row) : null;
  }
  const catalog = await loadCatalog(context);
  const plan = catalog.plans.byId(id);
  return plan && (isPublicPlan(catalog, plan, context.runtime.clock.now()) || (await isOwn()))
    ? planOf(context, plan)
    : null;
}

function isMirroredId(id: string): boolean {
  return id.includes(':');
}

/** A catalog plan comes before a mirrored one with the same key. */
export async function findPlan(context: Context, key: string, version?: number | null): Promise<Plan | null> {
  const { clock, database } = context.runtime;
  const catalog = await loadCatalog(context);
  const plan =
    version == null
      ? (catalog.plans.current(key, clock.now()) ?? catalog.plans.of(key).at(-1))
      : catalog.plans.version(key, version);
  if (!seesWholeCatalog(context))
    return plan && isPublicPlan(catalog, plan, clock.now()) ? planOf(context, plan) : null;
  if (plan) return planOf(context, plan);
  const row = await database.read.findOne(plans, { key, version: version ?? undefined }, { id: 'ASC' });
  return row && planOfRow(context, row);
}

export async function listPlans(context: Context, args: PlansArgs): Promise<Connection<Plan>> {
  const now = context.runtime.clock.now();
  if (!seesWholeCatalog(context)) {
    const page = pageOf(context, args, publicPlans(await loadCatalog(context), args, now));
    return withNodes(
      page,
      page.nodes.map((plan) => planOf(context, plan)),
    );
  }
  const priced =
    args.currency == null ? null : (await loadCatalog(context)).plans.all.filter(isIn(args.currency));
  return loadPage(context, args, {
    table: plans,
    where: {
      ...(args.status && withStatus(args.status, now)),
      id: priced?.map(({ id }) => id),
      provider: args.provider ?? undefined,
      key: args.key ?? undefined,
    },
    orderBy: { key: 'ASC', version: 'ASC', id: 'ASC' },
    toNode: (row) => planOfRow(context, row),
  });
}

/** From memory, since pricing pages ask for these all day. */
function publicPlans(
  catalog: Catalog,
  { provider, key, status, currency }: PlansArgs,
  now: Instant,
): CatalogPlan[] {
  if (provider != null && provider !== 'NATIVE') return [];
  const listed = (key == null ? catalog.plans.all : catalog.plans.of(key)).filter(
    (plan) => statusAt(plan, now) === (status ?? 'ACTIVE') && isPublicPlan(catalog, plan, now),
  );
  return currency == null ? listed : listed.filter(isIn(currency));
}

function isIn(currency: string): (plan: CatalogPlan) => boolean {
  return (plan) => plan.currency === currency.toUpperCase();
}

function withStatus(status: VersionStatus, now: Instant): Where<PlanRow> {
  switch (status) {
    case 'DRAFT':
      return { effectiveFrom: null };
    case 'SCHEDULED':
      return { effectiveFrom: { gt: now } };
    case 'ACTIVE':
      return { effectiveFrom: { lte: now }, $or: [{ effectiveTo: null }, { effectiveTo: { gt: now } }] };
    case 'ARCHIVED':
      return { effectiveTo: { lte: now } };
  }
}
