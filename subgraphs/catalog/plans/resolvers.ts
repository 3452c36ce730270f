import { Arg, Args, Ctx, FieldResolver, ID, Int, Query, Resolver, Root } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, Internal, maybe } from '../../../platform/subgraph/decorators.js';
import { addonOf } from '../addons/queries.js';
import { Addon } from '../addons/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { findPlan, listPlans } from './queries.js';
import { soldPlanId, SoldPlanInput } from './sold-plans.js';
import { Plan, PlanAddon, PlanConnection, PlansArgs } from './types.js';

@Resolver()
export class PlanResolver {
  @Allow(anyone)
  @Query(() => Plan, maybe('A plan by its key. Private and mirrored plans are for backends.'))
  plan(
    @Ctx() context: Context,
    @Arg('key', () => String) key: string,
    @Arg(
      'version',
      () => Int,
      maybe('By default the active one, else the last that was, else the one to come.'),
    )
    version?: number | null,
  ): Promise<Plan | null> {
    return findPlan(context, key, version);
  }

  @Allow(anyone)
  @Computes({ units: 50 })
  @Query(
    () => PlanConnection,
    doc('The public plans, by key and version. Backends also see private, unpublished and mirrored ones.'),
  )
  plans(@Ctx() context: Context, @Args(() => PlansArgs) args: PlansArgs): Promise<Connection<Plan>> {
    return listPlans(context, args);
  }

  @Internal()
  @Query(() => [ID], { nullable: 'items' })
  soldPlanIds(
    @Ctx() context: Context,
    @Arg('sold', () => [SoldPlanInput]) sold: SoldPlanInput[],
  ): Promise<(string | null)[]> {
    return Promise.all(sold.map((entry) => soldPlanId(context, entry)));
  }
}

@Resolver(() => PlanAddon)
export class PlanAddonResolver {
  /** Whoever sees the plan sees its add-ons. */
  @FieldResolver(() => Addon, maybe('The version that a purchase would take now. Null if none is on sale.'))
  async addon(@Ctx() context: Context, @Root() { key }: PlanAddon): Promise<Addon | null> {
    const addon = (await loadCatalog(context)).addons.active(key, context.runtime.clock.now());
    return addon && addonOf(addon);
  }
}
