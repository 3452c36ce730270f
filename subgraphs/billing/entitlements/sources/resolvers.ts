import { Ctx, Field, Mutation, Resolver } from 'type-graphql';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Internal, InternalType } from '../../../../platform/subgraph/decorators.js';
import { followCatalogNow } from './catalog-pass.js';

@InternalType('CatalogFollowPayload', 'How far a change to the catalog has come.')
class CatalogFollowPayload {
  @Field(() => Boolean)
  isComplete!: boolean;
}

@Resolver()
export class CatalogFollowResolver {
  /** Lets a change to a plan reach its mirrored subscribers before the catalog answers. */
  @Internal()
  @Mutation(() => CatalogFollowPayload)
  async catalogFollow(@Ctx() { runtime }: Context): Promise<CatalogFollowPayload> {
    return { isComplete: await followCatalogNow(runtime) };
  }
}
