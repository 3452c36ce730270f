import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { listMemberships } from './queries.js';
import { Membership, MembershipConnection, MembershipsArgs, RoleFilterArgs } from './types.js';

type Page = Promise<Connection<Membership>> | null;

@Resolver(() => Membership)
export class MembershipResolver {
  @Allow(backend('identity:read'))
  @Query(() => MembershipConnection, doc('All memberships, newest first.'))
  memberships(@Ctx() context: Context, @Args(() => MembershipsArgs) args: MembershipsArgs): Page {
    return listMemberships(context, args);
  }

  @FieldResolver(() => User, maybe('The member.'))
  user(@Ctx() context: Context, @Root() membership: Membership): Promise<User | null> {
    return loadUser(context, membership.userId);
  }

  @FieldResolver(() => Organization, maybe('The organization.'))
  organization(@Ctx() context: Context, @Root() membership: Membership): Promise<Organization | null> {
    return loadOrganization(context, membership.organizationId);
  }
}

@Resolver(() => User)
export class UserMembershipsResolver {
  @FieldResolver(
    () => MembershipConnection,
    maybe("The user's memberships, newest first. Null for other users."),
  )
  memberships(
    @Ctx() context: Context,
    @Root() user: User,
    @Args(() => RoleFilterArgs) args: RoleFilterArgs,
  ): Page {
    return listMemberships(context, { ...args, userId: user.id });
  }
}

@Resolver(() => Organization)
export class OrganizationMembershipsResolver {
  @FieldResolver(() => MembershipConnection, maybe("The organization's members, newest first."))
  memberships(
    @Ctx() context: Context,
    @Root() organization: Organization,
    @Args(() => RoleFilterArgs) args: RoleFilterArgs,
  ): Page {
    return listMemberships(context, { ...args, organizationId: organization.id });
  }
}
