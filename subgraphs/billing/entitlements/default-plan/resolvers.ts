import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { Customer } from '../../customers/types.js';
import { Plan } from '../../records/subscriptions/types.js';
import { currentPlanOf } from './queries.js';

@Resolver(() => Customer)
export class CurrentPlanResolver {
  @FieldResolver(
    () => Plan,
    maybe('The plan that the customer is on now, whoever sells it, or else the default plan.'),
  )
  currentPlan(@Ctx() context: Context, @Root() { key }: Customer): Promise<Plan | null> {
    return currentPlanOf(context, key);
  }
}
