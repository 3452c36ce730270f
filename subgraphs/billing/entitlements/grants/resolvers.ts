import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend, customerOr } from '../../../../platform/access/rules.js';
import type { DecimalText } from '../../../../platform/money/decimal.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, DecimalScalar } from '../../../../platform/subgraph/scalars.js';
import type { Instant } from '../../../../platform/time/instant.js';
import { BillingEvent } from '../../records/types.js';
import { loadEntitlement } from '../queries.js';
import { Entitlement } from '../types.js';
import { listGrants, loadGrant } from './queries.js';
import { createGrant, voidGrant } from './save.js';
import { Grant, GrantConnection, GrantCreateInput, GrantPayload } from './types.js';

@Resolver(() => Grant)
export class GrantResolver {
  @Allow(customerOr('billing:read'))
  @Query(() => Grant, maybe('A grant by its id.'))
  grant(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Grant | null> {
    return loadGrant(context, id);
  }

  @Allow(backend('billing:write'))
  @Mutation(() => GrantPayload, doc('Tops up a metered entitlement.'))
  async grantCreate(
    @Ctx() context: Context,
    @Arg('input', () => GrantCreateInput) input: GrantCreateInput,
  ): Promise<GrantPayload> {
    return { grant: await loadGrant(context, await createGrant(context.runtime, input)) };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => GrantPayload,
    doc('Takes back what is left of a grant. The usage that it has covered stays covered.'),
  )
  async grantVoid(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
    @Arg(
      'effectiveAt',
      () => DateTimeScalar,
      maybe('An instant of the current usage period that has passed. Now by default.'),
    )
    effectiveAt?: Instant | null,
  ): Promise<GrantPayload> {
    await voidGrant(context.runtime, id, effectiveAt);
    return { grant: await loadGrant(context, id) };
  }

  @FieldResolver(
    () => DecimalScalar,
    doc('What can be used of it now. 0 while the customer lacks the feature.'),
  )
  async balance(
    @Ctx() context: Context,
    @Root() { id, customerKey, featureKey }: Grant,
  ): Promise<DecimalText> {
    return (await loadEntitlement(context, customerKey, featureKey))?.remaining[id] ?? '0';
  }

  @FieldResolver(() => Entitlement, maybe('The entitlement that it tops up.'))
  entitlement(
    @Ctx() context: Context,
    @Root() { customerKey, featureKey }: Grant,
  ): Promise<Entitlement | null> {
    return loadEntitlement(context, customerKey, featureKey);
  }
}

@Resolver(() => Entitlement)
export class EntitlementGrantsResolver {
  @FieldResolver(() => GrantConnection, maybe('Its top-ups, newest first, those that are over included.'))
  grants(
    @Ctx() context: Context,
    @Root() entitlement: Entitlement,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<Grant>> | null {
    return listGrants(context, entitlement, args);
  }
}

@Resolver(() => BillingEvent)
export class EventGrantResolver {
  @FieldResolver(() => Grant, maybe('The grant that it concerns.'))
  grant(@Ctx() context: Context, @Root() { refs }: BillingEvent): Promise<Grant | null> {
    return loadGrant(context, refs.grantId);
  }
}
