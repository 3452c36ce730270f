import { Arg, Args, Ctx, ID, Int, Query, Resolver } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, Internal, maybe } from '../../../platform/subgraph/decorators.js';
import { findPlan, listPlans } from './queries.js';
import { soldPlanId, SoldPlanInput } from './sold-plans.js';
import { Plan, PlanConnection, PlansArgs } from './types.js';

@Resolver()
export class PlanResolver {
  @Allow(anyone)
  @Query(() => Plan, maybe('A plan by its key. Private and mirrored plans are for backends.'))
  plan(
    @Ctx() context: Context,
    @Arg('key', () => String) key: string,
    @Arg('version', () => Int, maybe('The newest by default.')) version?: number | null,
  ): Promise<Plan | null> {
    return findPlan(context, key, version);
  }

  @Allow(anyone)
  @Query(
    () => PlanConnection,
    doc('The plans that the caller may see, by key. Private and mirrored plans are for backends.'),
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
