import { Ctx, Query, Resolver } from 'type-graphql';
import type { CatalogSnapshot } from '../../../platform/pricing/catalog.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Internal } from '../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../platform/subgraph/scalars.js';
import { readSnapshot } from './read.js';

@Resolver()
export class SnapshotResolver {
  /** Never from a cache: the asker may know of a change that this process has not read of yet. */
  @Internal()
  @Query(() => JsonScalar)
  catalogSnapshot(@Ctx() { runtime }: Context): Promise<CatalogSnapshot> {
    return readSnapshot(runtime.database.read);
  }
}
