import { Ctx, FieldResolver, Resolver, Root } from 'type-graphql';
import type { Context } from '../../../platform/subgraph/context.js';
import { maybe } from '../../../platform/subgraph/decorators.js';
import { Feature } from '../features/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { RateCard } from './types.js';

@Resolver(() => RateCard)
export class RateCardResolver {
  /** Whoever sees the card sees its feature. */
  @FieldResolver(() => Feature, maybe('The feature that it grants, or whose usage it prices.'))
  async feature(@Ctx() context: Context, @Root() { featureKey }: RateCard): Promise<Feature | null> {
    return featureKey === null ? null : (await loadCatalog(context)).feature(featureKey);
  }
}
