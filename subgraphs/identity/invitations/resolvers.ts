import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { listInvitations } from './queries.js';
import { Invitation, InvitationConnection, InvitationsArgs, OrganizationInvitationsArgs } from './types.js';

type Page = Promise<Connection<Invitation>> | null;

@Resolver(() => Invitation)
export class InvitationResolver {
  @Allow(backend('identity:read'))
  @Query(() => InvitationConnection, doc('All invitations, newest first.'))
  invitations(@Ctx() context: Context, @Args(() => InvitationsArgs) args: InvitationsArgs): Page {
    return listInvitations(context, args);
  }

  @FieldResolver(() => Organization, maybe('The organization that it invites to.'))
  organization(@Ctx() context: Context, @Root() invitation: Invitation): Promise<Organization | null> {
    return loadOrganization(context, invitation.organizationId);
  }

  @FieldResolver(() => User, maybe('The user who accepted it.'))
  acceptedBy(@Ctx() context: Context, @Root() invitation: Invitation): Promise<User | null> {
    return loadUser(context, invitation.acceptedByUserId);
  }
}

@Resolver(() => Organization)
export class OrganizationInvitationsResolver {
  @FieldResolver(
    () => InvitationConnection,
    maybe('Its invitations, newest first. Null for members who are not admins.'),
  )
  invitations(
    @Ctx() context: Context,
    @Root() organization: Organization,
    @Args(() => OrganizationInvitationsArgs) args: OrganizationInvitationsArgs,
  ): Page {
    return listInvitations(context, { ...args, organizationId: organization.id });
  }
}
