import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { rebuild } from './run.js';
import { RebuildPayload } from './types.js';

@Resolver()
export class RebuildResolver {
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
