import { Arg, Ctx, Directive, Field, Int, Mutation, Resolver } from 'type-graphql';
import type { Projector } from '../work/mirror/mirror.js';
import { type RebuildStep, rebuildStep } from '../work/mirror/rebuild.js';
import type { Context } from './context.js';
import { Internal, InternalType } from './decorators.js';
import type { ResolverClass } from './module.js';

@Directive('@shareable')
@InternalType('RebuildStep', "What one step of a subgraph's rebuild did.")
class RebuildStepType implements RebuildStep {
  @Field(() => Int)
  remade!: number;

  @Field(() => [String])
  failed!: string[];
}

/** The internal mutation `<subgraph>RebuildStep`, for a subgraph that mirrors anything. */
export function rebuildResolvers(subgraph: string, projectors: readonly Projector[]): ResolverClass[] {
  if (projectors.length === 0) return [];

  @Resolver()
  class RebuildResolver {
    @Internal()
    @Mutation(() => RebuildStepType, { name: `${subgraph}RebuildStep` })
    step(
      @Ctx() { runtime }: Context,
      @Arg('runId', () => String) runId: string,
      @Arg('isFirst', () => Boolean) isFirst: boolean,
    ): Promise<RebuildStep> {
      return rebuildStep(runtime, subgraph, projectors, runId, isFirst);
    }
  }
  return [RebuildResolver];
}
