import { Ctx, Query, Resolver } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Computes } from '../../../../platform/subgraph/cost/fields.js';
import { Allow, doc } from '../../../../platform/subgraph/decorators.js';
import { subscriptionSummary } from './summary.js';
import { SubscriptionSummary } from './types.js';

@Resolver()
export class RevenueResolver {
  @Allow(backend('billing:read'))
  // All requests share one summary, which yields between its pages.
  @Computes({ units: 100 })
  @Query(() => SubscriptionSummary, doc('Monthly recurring revenue, and subscriptions by status.'))
  subscriptionSummary(@Ctx() { runtime }: Context): Promise<SubscriptionSummary> {
    return subscriptionSummary(runtime);
  }
}
