import { Arg, Ctx, ID, Mutation, Resolver } from 'type-graphql';
import type { CatalogPlan } from '../../../platform/pricing/plans.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { DateTimeScalar } from '../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../platform/time/instant.js';
import { catalogWriter } from '../access.js';
import { changeCatalog } from '../changes/change.js';
import type { CatalogEditor } from '../changes/editor.js';
import { CatalogDeletePayload } from '../versions/types.js';
import {
  archivePlan,
  attachAddon,
  createPlan,
  deletePlan,
  detachAddon,
  publishPlan,
  updatePlan,
} from './edit.js';
import { PlanAddonInput, PlanCreateInput, PlanUpdateInput } from './inputs.js';
import { PlanPayload } from './types.js';
import { planOf } from './views.js';

async function changePlan(
  context: Context,
  edit: (editor: CatalogEditor) => CatalogPlan,
): Promise<PlanPayload> {
  return { plan: planOf(context, await changeCatalog(context.runtime, edit)) };
}

@Resolver()
export class PlanMutationResolver {
  @Allow(catalogWriter)
  @Mutation(() => PlanPayload, doc('Adds a draft. A key has at most one version that has not started.'))
  planCreate(
    @Ctx() context: Context,
    @Arg('input', () => PlanCreateInput) input: PlanCreateInput,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => createPlan(editor, input));
  }

  @Allow(catalogWriter)
  @Mutation(() => PlanPayload, doc('Copies an active or archived version into a draft of the next.'))
  planVersionCreate(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<PlanPayload> {
    return changePlan(context, ({ plans }) => plans.copyToDraft(id));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => PlanPayload,
    doc('Changes a draft or scheduled version. One that has started never changes.'),
  )
  planUpdate(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('input', () => PlanUpdateInput) input: PlanUpdateInput,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => updatePlan(editor, id, input));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => PlanPayload,
    doc('Offers an add-on with a draft or scheduled version, or changes how it is offered.'),
  )
  planAddonAttach(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('input', () => PlanAddonInput) input: PlanAddonInput,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => attachAddon(editor, id, input));
  }

  @Allow(catalogWriter)
  @Mutation(() => PlanPayload, doc('Stops offering an add-on with a draft or scheduled version.'))
  planAddonDetach(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('addonKey', () => String) addonKey: string,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => detachAddon(editor, id, addonKey));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => PlanPayload,
    doc('Puts a draft or scheduled version on sale, and ends the active one at that time.'),
  )
  planPublish(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('effectiveFrom', () => DateTimeScalar, maybe('Now by default.')) effectiveFrom?: Instant | null,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => publishPlan(editor, id, effectiveFrom));
  }

  @Allow(catalogWriter)
  @Mutation(() => PlanPayload, doc('Takes the active version off sale. Its subscribers keep it.'))
  planArchive(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg('effectiveTo', () => DateTimeScalar, maybe('Now by default.')) effectiveTo?: Instant | null,
  ): Promise<PlanPayload> {
    return changePlan(context, (editor) => archivePlan(editor, id, effectiveTo));
  }

  @Allow(catalogWriter)
  @Mutation(
    () => CatalogDeletePayload,
    doc('Deletes a draft or scheduled version. The active one then runs on.'),
  )
  async planDelete(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<CatalogDeletePayload> {
    await changeCatalog(runtime, (editor) => {
      deletePlan(editor, id);
    });
    return { deletedId: id };
  }
}
