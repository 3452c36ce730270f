import { getOrCreate } from '../../../platform/collections.js';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import { statusAt } from '../../../platform/pricing/versions.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { rateCardsOf } from '../rate-cards/types.js';
import { versionOf } from '../snapshot/read.js';
import type { PlanRow } from './tables.js';
import type { Plan, PlanPhase, SoldAs } from './types.js';

export function planOf({ runtime }: Context, plan: CatalogPlan): Plan {
  return {
    ...plan,
    provider: 'NATIVE',
    status: statusAt(plan, runtime.clock.now()),
    isDefault: plan.isDefault ?? false,
    displayOrder: plan.displayOrder ?? null,
    soldAs: soldAsOf(plan),
    phases: phasesOf(plan),
    native: plan,
    offer: null,
  };
}

export function soldAsOf({ soldAs }: Pick<CatalogPlan, 'soldAs'>): SoldAs[] {
  return soldAs.map((entry) => ({ checkout: false, ...entry }));
}

const phaseViews = new WeakMap<CatalogPlan, PlanPhase[]>();

/** Made once for each version in the cached catalog, and a phase's cards only when they are asked for. */
function phasesOf(plan: CatalogPlan): PlanPhase[] {
  return getOrCreate(phaseViews, plan, () =>
    plan.phases.map((phase) => ({
      ...phase,
      get rateCards(): PlanPhase['rateCards'] {
        return rateCardsOf(phase, plan.currency);
      },
    })),
  );
}

export function planOfRow(context: Context, row: PlanRow): Plan {
  if (row.definition) return planOf(context, { ...row.definition, ...versionOf(row) });
  return {
    ...row,
    status: statusAt(row, context.runtime.clock.now()),
    effectiveFrom: null,
    effectiveTo: null,
    metadata: {},
    selfService: false,
    isDefault: false,
    displayOrder: null,
    currency: row.offer?.basePrice?.currency ?? null,
    billingCadence: row.offer?.billingCadence ?? null,
    proRatingConfig: null,
    phases: [],
    soldAs: [],
    addons: [],
    native: null,
  };
}
