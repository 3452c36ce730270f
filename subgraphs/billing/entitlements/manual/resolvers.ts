import { Arg, Ctx, Mutation, Resolver } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../../platform/subgraph/decorators.js';
import { loadEntitlement } from '../queries.js';
import type { EntitlementKey } from '../tables.js';
import { EntitlementPayload } from '../types.js';
import { createEntitlement, deleteEntitlement } from './create.js';
import { resetEntitlement } from './reset.js';
import { EntitlementCreateInput, EntitlementDeleteInput, EntitlementResetInput } from './types.js';

@Resolver()
export class ManualEntitlementResolver {
  @Allow(backend('billing:write'))
  @Mutation(
    () => EntitlementPayload,
    doc('Gives a customer a feature by hand. It makes the customer if need be.'),
  )
  async entitlementCreate(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementCreateInput) input: EntitlementCreateInput,
  ): Promise<EntitlementPayload> {
    await createEntitlement(context.runtime, input);
    return payloadOf(context, input);
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => EntitlementPayload,
    doc('Ends what `entitlementCreate` gave. Other sources and grants stay.'),
  )
  async entitlementDelete(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementDeleteInput) input: EntitlementDeleteInput,
  ): Promise<EntitlementPayload> {
    await deleteEntitlement(context.runtime, input);
    return payloadOf(context, input);
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => EntitlementPayload,
    doc('Starts a new usage period: allowances refill and grants roll over.'),
  )
  async entitlementReset(
    @Ctx() context: Context,
    @Arg('input', () => EntitlementResetInput) input: EntitlementResetInput,
  ): Promise<EntitlementPayload> {
    await resetEntitlement(context.runtime, input);
    return payloadOf(context, input);
  }
}

async function payloadOf(
  context: Context,
  { customerKey, featureKey }: EntitlementKey,
): Promise<EntitlementPayload> {
  return { entitlement: await loadEntitlement(context, customerKey, featureKey) };
}
