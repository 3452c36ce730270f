import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, userOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { listOrganizations, loadOrganization } from './queries.js';
import { Organization, OrganizationConnection, OrganizationsArgs } from './types.js';

@Resolver(() => Organization)
export class OrganizationResolver {
  @Allow(userOr('identity:read'))
  @Query(() => Organization, maybe("One of the caller's organizations, or any organization for a backend."))
  organization(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Organization | null> {
    return loadOrganization(context, id);
  }

  @Allow(backend('identity:read'))
  @Query(() => OrganizationConnection, doc('All organizations, newest first.'))
  organizations(
    @Ctx() context: Context,
    @Args(() => OrganizationsArgs) args: OrganizationsArgs,
  ): Promise<Connection<Organization>> {
    return listOrganizations(context, args);
  }

  @FieldResolver(() => User, maybe('The user who made it.'))
  creator(@Ctx() context: Context, @Root() organization: Organization): Promise<User | null> {
    return loadUser(context, organization.creatorId);
  }
}
