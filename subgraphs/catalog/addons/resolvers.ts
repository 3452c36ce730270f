import { Arg, Args, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { anyone } from '../../../platform/access/rules.js';
import type { CatalogAddon } from '../../../platform/pricing/plans.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { catalogWriter } from '../access.js';
import { changeCatalog } from '../changes/change.js';
import type { CatalogEditor } from '../changes/editor.js';
import { CatalogDeletePayload } from '../versions/types.js';
import { archiveAddon, createAddon, publishAddon, updateAddon } from './edit.js';
import { addonOf, findAddon, listAddons } from './queries.js';
import {
  Addon,
  AddonConnection,
  AddonCreateInput,
  AddonPayload,
  AddonsArgs,
  AddonUpdateInput,
} from './types.js';

async function changeAddon(
  { runtime }: Context,
  edit: (editor: CatalogEditor) => CatalogAddon,
): Promise<AddonPayload> {
  return { addon: addonOf(await changeCatalog(runtime, edit)) };
}

@Resolver()
export class AddonResolver {
  @Allow(anyone)
  @Query(
    () => Addon,
    maybe("An add-on by its key, if a public plan or the caller's own offers it. Backends see all."),
  )
  addon(
    @Ctx() context: Context,
    @Arg('key', () => String) key: string,
    @Arg('version', () => Int, maybe('By default the active one, else the last that was, else the draft.'))
    version?: number | null,
  ): Promise<Addon | null> {
    return findAddon(context, key, version);
  }

  @Allow(anyone)
  @Computes({ units: 50 })
  @Query(() => AddonConnection, doc('The add-ons of the public plans, by key and version. Backends see all.'))
  addons(@Ctx() context: Context, @Args(() => AddonsArgs) args: AddonsArgs): Promise<Connection<Addon>> {
    return listAddons(context, args);
  }

  @Allow(catalogWriter)
  @Mutation(() => AddonPayload, doc('Adds a draft. A key has at most one.'))
  addonCreate(
    @Ctx() context: Context,
    @Arg('input', () => AddonCreateInput) input: AddonCreateInput,
  ): Promise<AddonPayload> {
    return changeAddon(context, (editor) => createAddon(editor, input));
  }

  @Allow(catalogWriter)
  @Mutation(() => AddonPayload, doc('Copies a published version into a draft of the next.'))
  addonVersionCreate(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<AddonPayload> {
    return changeAddon(context, ({ addons }) => addons.copyToDraft(id));
  }

  @Allow(catalogWriter)
  @Mutation(() => AddonPayload, doc('Changes a draft.'))
  addonUpdate(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('input', () => AddonUpdateInput) input: AddonUpdateInput,
  ): Promise<AddonPayload> {
    return changeAddon(context, (editor) => updateAddon(editor, id, input));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => AddonPayload,
    doc('Puts a draft on sale now, and archives the active version. It must fit the plans that offer it.'),
  )
  addonPublish(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<AddonPayload> {
    return changeAddon(context, (editor) => publishAddon(editor, id));
  }

  @Allow(catalogWriter)
  @Mutation(() => AddonPayload, doc('Takes off sale an add-on that no active or scheduled plan offers.'))
  addonArchive(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<AddonPayload> {
    return changeAddon(context, (editor) => archiveAddon(editor, id));
  }

  @Allow(catalogWriter)
  @Mutation(() => CatalogDeletePayload, doc('Deletes a draft.'))
  addonDelete(@Ctx() { runtime }: Context, @Arg('id', () => ID) id: string): Promise<CatalogDeletePayload> {
    return changeCatalog(runtime, ({ addons }) => {
      addons.remove(addons.require(id, 'deleted', 'DRAFT'));
      return { deletedId: id };
    });
  }
}
