import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { maybe } from '../../../../platform/subgraph/decorators.js';
import { seesQuantitiesOf } from '../../entitlements/queries.js';
import { BillingEvent } from '../../records/types.js';
import { thresholdIn } from './events.js';
import { BalanceThreshold } from './types.js';

@Resolver(() => BillingEvent)
export class EventThresholdResolver {
  @FieldResolver(() => BalanceThreshold, maybe('The subject of an `entitlement.threshold_reached` event.'))
  async threshold(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<BalanceThreshold | null> {
    const threshold = thresholdIn(refs);
    return threshold && (await seesQuantitiesOf(context, refs.featureKey ?? '')) ? threshold : null;
  }
}
