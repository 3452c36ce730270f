import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadPage } from '../../../../platform/subgraph/pages.js';
import { RecordArgs } from '../../records/columns.js';
import { loadSubscription } from '../../records/subscriptions/queries.js';
import { BillingSubscription } from '../../records/subscriptions/types.js';
import { unmatchedSubscriptions } from './tables.js';
import { UnmatchedSubscription, UnmatchedSubscriptionConnection } from './types.js';

@Resolver(() => UnmatchedSubscription)
export class UnmatchedSubscriptionResolver {
  @Allow(backend('billing:read'))
  @Query(
    () => UnmatchedSubscriptionConnection,
    doc('The paid subscriptions that grant access but match no catalog plan, by id.'),
  )
  unmatchedSubscriptions(
    @Ctx() context: Context,
    @Args(() => RecordArgs) args: RecordArgs,
  ): Promise<Connection<UnmatchedSubscription>> {
    return loadPage(context, args, {
      table: unmatchedSubscriptions,
      where: { provider: args.provider ?? undefined },
      orderBy: { id: 'ASC' },
      toNode: (row) => row,
    });
  }

  @FieldResolver(() => BillingSubscription, maybe('The subscription itself.'))
  subscription(
    @Ctx() context: Context,
    @Root() { id }: UnmatchedSubscription,
  ): Promise<BillingSubscription | null> {
    return loadSubscription(context, id);
  }
}
