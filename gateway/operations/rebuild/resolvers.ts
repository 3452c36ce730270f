import { Arg, Ctx, Mutation, Query, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { isRebuildDue } from './due.js';
import { rebuild } from './run.js';
import { RebuildPayload } from './types.js';

@Resolver()
export class RebuildResolver {
  @Allow(backend('operations'))
  @Query(
    () => Boolean,
    doc('Whether stored deliveries were last read by a version that read them differently.'),
  )
  isRebuildDue(@Ctx() { runtime }: Context): Promise<boolean> {
    return isRebuildDue(runtime);
  }

  @Allow(backend('operations'))
  @Mutation(
    () => RebuildPayload,
    doc('Makes the mirrored state again from the stored deliveries. One call works for about ten seconds.'),
  )
  mirrorRebuild(
    @Ctx() { runtime }: Context,
    @Arg('after', () => String, maybe("The last call's `cursor`. Leave it out to begin."))
    after?: string | null,
  ): Promise<RebuildPayload> {
    return rebuild(runtime, after ?? null);
  }
}
