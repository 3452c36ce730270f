import { Arg, Ctx, FieldResolver, Mutation, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../../platform/subgraph/decorators.js';
import { entitlementView } from '../queries.js';
import { consume } from './consume.js';
import { EntitlementConsumeInput, EntitlementConsumePayload } from './types.js';

@Resolver(() => EntitlementConsumePayload)
export class ConsumeResolver {
  @Allow(backend('entitlements:check', 'billing:write'))
  @Mutation(
    () => EntitlementConsumePayload,
    doc('Checks and spends in one atomic step. The spend is usage of the feature, so send no event for it.'),
  )
  async entitlementConsume(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementConsumeInput) input: EntitlementConsumeInput,
  ): Promise<EntitlementConsumePayload> {
    const { allowed, value } = await consume(context.runtime, input);
    return { allowed, entitlement: await entitlementView(context, input, value) };
  }

  @FieldResolver(
    () => Boolean,
    doc('Whether it was spent: the limit is soft, or the balance covered all of it.'),
  )
  allowed(@Root() { allowed }: EntitlementConsumePayload): boolean {
    return allowed ?? false;
  }
}
