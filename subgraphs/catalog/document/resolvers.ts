import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import type { JsonObject } from '../../../platform/json.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Computes } from '../../../platform/subgraph/cost/fields.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../platform/subgraph/scalars.js';
import { catalogReader, catalogWriter } from '../access.js';
import { changeCatalog, rehearseChange } from '../changes/change.js';
import { offerWarnings } from '../offers/warnings.js';
import { loadCatalog } from '../snapshot/queries.js';
import { applyDocument } from './apply.js';
import { exportDocument } from './export.js';
import { CatalogApplyPayload } from './types.js';

@Resolver()
export class DocumentResolver {
  @Allow(catalogReader)
  @Computes({ units: 100 })
  @Query(() => JsonScalar, doc('All that is in use in the catalog, as a document for `catalogApply`.'))
  async catalogDocument(@Ctx() context: Context): Promise<JsonObject> {
    return exportDocument(context.budget, await loadCatalog(context), context.runtime.clock.now());
  }

  @Allow(catalogWriter)
  @Mutation(
    () => CatalogApplyPayload,
    doc(
      'Makes the catalog hold what a document says, all or nothing. It publishes a new version of each plan, add-on and pack that changed, and leaves alone what the document leaves out.',
    ),
  )
  async catalogApply(
    @Ctx() { runtime }: Context,
    @Arg(
      'document',
      () => JsonScalar,
      doc('An object with lists of `meters`, `features`, `addons`, `plans`, `packs` and `coupons`.'),
    )
    document: unknown,
    @Arg(
      'dryRun',
      () => Boolean,
      maybe('Checks the document and tells what would change, but changes nothing.'),
    )
    dryRun?: boolean | null,
  ): Promise<CatalogApplyPayload> {
    const run = dryRun ? rehearseChange : changeCatalog;
    const { changes, warnings, sellables } = await run(runtime, (editor) => applyDocument(editor, document));
    return { changes, warnings: [...warnings, ...(await offerWarnings(runtime, sellables))] };
  }
}
