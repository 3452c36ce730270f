import { Arg, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { catalogWriter } from '../access.js';
import { changeCatalog } from '../changes/change.js';
import { Feature } from '../features/types.js';
import { offersOf } from '../offers/queries.js';
import { Offer } from '../offers/types.js';
import { loadCatalog } from '../snapshot/queries.js';
import { archivePack, createPack, restorePack, updatePack } from './edit.js';
import { listPacks, loadPack, packOf } from './queries.js';
import { Pack, PackCreateInput, PackPayload, PackUpdateInput } from './types.js';

@Resolver(() => Pack)
export class PackResolver {
  @Allow(anyone)
  @Query(() => Pack, maybe('A pack by its key, also if it is archived.'))
  pack(@Ctx() context: Context, @Arg('key', () => String) key: string): Promise<Pack | null> {
    return loadPack(context, key);
  }

  @Allow(anyone)
  @Query(() => [Pack], doc('The packs on sale, by key.'))
  packs(
    @Ctx() context: Context,
    @Arg('includeArchived', () => Boolean, maybe('Whether to list archived ones too. For backends.'))
    includeArchived?: boolean | null,
  ): Promise<Pack[]> {
    return listPacks(context, includeArchived ?? false);
  }

  @FieldResolver(() => [Offer], doc('The ways to buy it. Empty once it is archived.'))
  offers(@Ctx() context: Context, @Root() { version }: Pack): Promise<Offer[]> {
    return offersOf(context, version);
  }

  /** Whoever sees the pack sees its feature. */
  @FieldResolver(() => Feature, maybe('The feature or credit pool that it tops up.'))
  async feature(@Ctx() context: Context, @Root() { featureKey }: Pack): Promise<Feature | null> {
    return (await loadCatalog(context)).feature(featureKey);
  }

  @Allow(catalogWriter)
  @Mutation(() => PackPayload, doc('Adds a pack, and puts it on sale.'))
  packCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => PackCreateInput) input: PackCreateInput,
  ): Promise<PackPayload> {
    return changeCatalog(runtime, (editor) => ({ pack: packOf(createPack(editor, input)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => PackPayload, doc('Changes a pack for purchases from now on.'))
  packUpdate(
    @Ctx() { runtime }: Context,
    @Arg('key', () => String) key: string,
    @Arg('input', () => PackUpdateInput) input: PackUpdateInput,
  ): Promise<PackPayload> {
    return changeCatalog(runtime, (editor) => ({ pack: packOf(updatePack(editor, key, input)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => PackPayload, doc('Takes a pack off sale. What was bought is kept.'))
  packArchive(@Ctx() { runtime }: Context, @Arg('key', () => String) key: string): Promise<PackPayload> {
    return changeCatalog(runtime, (editor) => ({ pack: packOf(archivePack(editor, key)) }));
  }

  @Allow(catalogWriter)
  @Mutation(() => PackPayload, doc('Puts an archived pack on sale again.'))
  packRestore(@Ctx() { runtime }: Context, @Arg('key', () => String) key: string): Promise<PackPayload> {
    return changeCatalog(runtime, (editor) => ({ pack: packOf(restorePack(editor, key)) }));
  }
}
