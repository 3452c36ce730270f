import { Arg, Ctx, Query, Resolver } from 'type-graphql';
import type { Origin } from '../../../platform/ids.js';
import { sellerAt } from '../../../platform/runtime/sellers.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Internal } from '../../../platform/subgraph/decorators.js';
import { ProviderEnum } from '../../../platform/subgraph/shared-types.js';

@Resolver()
export class SellerReadinessResolver {
  /** For the catalog's warnings. Billing does the selling, so only its own settings count. */
  @Internal()
  @Query(() => [String], { nullable: 'items' })
  missingSellerSettings(
    @Ctx() { runtime }: Context,
    @Arg('providers', () => [ProviderEnum]) providers: Origin[],
  ): (string | null)[] {
    return providers.map((name) =>
      name === 'NATIVE' ? null : (sellerAt(runtime, name)?.missingSetting ?? null),
    );
  }
}
