import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { BillingEvent } from '../../records/types.js';
import { listAggregationFailures, loadAggregationFailure } from './queries.js';
import { AggregationFailure, AggregationFailureConnection } from './types.js';

@Resolver(() => BillingEvent)
export class AggregationFailureResolver {
  @Allow(backend('billing:read'))
  @Query(
    () => AggregationFailureConnection,
    doc("Providers' reports of usage that they could not count, newest first."),
  )
  aggregationFailures(
    @Ctx() context: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<AggregationFailure>> {
    return listAggregationFailures(context, args);
  }

  @FieldResolver(() => AggregationFailure, maybe('The subject of a `usage.aggregation_failed` event.'))
  aggregationFailure(
    @Ctx() context: Context,
    @Root() { refs }: BillingEvent,
  ): Promise<AggregationFailure | null> {
    return loadAggregationFailure(context, refs.aggregationFailureId);
  }
}
