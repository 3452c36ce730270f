import { Arg, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { defaultCustomerKey } from '../../../platform/access/caller.js';
import { anyone } from '../../../platform/access/rules.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, Internal, maybe } from '../../../platform/subgraph/decorators.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { payerIdentities } from './payers.js';
import { standingOf } from './standing.js';
import { Customer, PayerIdentity, UserStanding, Viewer } from './types.js';

@Resolver(() => Viewer)
export class ViewerResolver {
  @Allow(anyone)
  @Query(() => Viewer, maybe('Who is calling. Null unless the caller has a user token or a portal token.'))
  viewer(@Ctx() { caller }: Context): Viewer | null {
    return defaultCustomerKey(caller) === null ? null : {};
  }

  @FieldResolver(() => User, maybe('The signed-in user, even before the provider has announced them.'))
  user(@Ctx() context: Context): Promise<User | null> {
    return loadUser(context, context.caller.kind === 'user' ? context.caller.userId : null);
  }

  @FieldResolver(() => Organization, maybe("The token's active organization."))
  organization(@Ctx() context: Context): Promise<Organization | null> {
    return loadOrganization(
      context,
      context.caller.kind === 'user' ? context.caller.activeOrganizationId : null,
    );
  }

  @FieldResolver(() => Customer, maybe('Who pays for this caller: the active organization, else the caller.'))
  customer(@Ctx() { caller }: Context): Customer | null {
    const key = defaultCustomerKey(caller);
    return key === null ? null : { key };
  }

  @Internal()
  @Query(() => UserStanding)
  userStanding(
    @Ctx() context: Context,
    @Arg('userId', () => ID) userId: string,
    @Arg('sessionId', () => ID, { nullable: true }) sessionId?: string | null,
    @Arg('organizationId', () => ID, { nullable: true }) organizationId?: string | null,
  ): Promise<UserStanding> {
    return standingOf(context, userId, sessionId, organizationId);
  }
}

@Resolver(() => Customer)
export class CustomerIdentityResolver {
  @Internal()
  @Query(() => [PayerIdentity])
  payerIdentities(
    @Ctx() { runtime }: Context,
    @Arg('ids', () => [ID]) ids: string[],
  ): Promise<PayerIdentity[]> {
    return payerIdentities(runtime.database.read, ids);
  }

  @FieldResolver(() => User, maybe("The user whose id is this customer's key."))
  user(@Ctx() context: Context, @Root() { key }: Customer): Promise<User | null> {
    return loadUser(context, key);
  }

  @FieldResolver(() => Organization, maybe("The organization whose id is this customer's key."))
  organization(@Ctx() context: Context, @Root() { key }: Customer): Promise<Organization | null> {
    return loadOrganization(context, key);
  }
}
