import { Arg, Ctx, Query, Resolver } from 'type-graphql';
import { unique } from '../../../platform/collections.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Internal } from '../../../platform/subgraph/decorators.js';
import { entitlements } from '../entitlements/tables.js';
import { contracts } from './tables.js';

@Resolver()
export class HeldFeaturesResolver {
  /** Lets the catalog show customers the private features that they have, or once had. */
  @Internal()
  @Query(() => [String])
  async heldFeatureKeys(
    @Ctx() { runtime }: Context,
    @Arg('customerKeys', () => [String]) customerKeys: string[],
  ): Promise<string[]> {
    const { read } = runtime.database;
    const entitled = await read.find(entitlements, { customerKey: customerKeys });
    // A custom plan or an edit can price a feature without granting it.
    const cards = (await read.find(contracts, { customerKey: customerKeys }))
      .flatMap(({ contract }) => contract.phases)
      .flatMap(({ items }) => items.map(({ card }) => card));
    return unique([...entitled, ...cards].flatMap(({ featureKey }) => featureKey ?? []));
  }
}
