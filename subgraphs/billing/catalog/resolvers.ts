import { Arg, Ctx, Query, Resolver } from 'type-graphql';
import { unique } from '../../../platform/collections.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Internal } from '../../../platform/subgraph/decorators.js';
import { entitlements } from '../entitlements/tables.js';

@Resolver()
export class HeldFeaturesResolver {
  /** Lets the catalog show customers the private features that they have, or once had. */
  @Internal()
  @Query(() => [String])
  async heldFeatureKeys(
    @Ctx() { runtime }: Context,
    @Arg('customerKeys', () => [String]) customerKeys: string[],
  ): Promise<string[]> {
    const rows = await runtime.database.read.find(entitlements, { customerKey: customerKeys });
    return unique(rows.map(({ featureKey }) => featureKey));
  }
}
