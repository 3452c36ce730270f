import { Ctx, Query, Resolver } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../../platform/subgraph/decorators.js';
import { subscriptionSummary } from './summary.js';
import { SubscriptionSummary } from './types.js';

@Resolver()
export class RevenueResolver {
  @Allow(backend('billing:read'))
  @Query(() => SubscriptionSummary, doc('Monthly recurring revenue, and subscriptions by status.'))
  subscriptionSummary(@Ctx() { runtime }: Context): Promise<SubscriptionSummary> {
    return subscriptionSummary(runtime);
  }
}
