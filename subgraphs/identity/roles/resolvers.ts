import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import { isPresent } from '../../../platform/collections.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc } from '../../../platform/subgraph/decorators.js';
import { SearchArgs } from '../base-types.js';
import { permissionRecords, roleRecords } from './queries.js';
import { Permission, PermissionConnection, Role, RoleConnection } from './types.js';

@Resolver(() => Role)
export class RoleResolver {
  @Allow(backend('identity:read'))
  @Query(() => RoleConnection, doc('All roles, newest first.'))
  roles(@Ctx() context: Context, @Args(() => SearchArgs) args: SearchArgs): Promise<Connection<Role>> | null {
    return roleRecords.list(context, args);
  }

  @FieldResolver(() => [Permission], doc('What the role allows.'))
  async permissions(@Ctx() context: Context, @Root() role: Role): Promise<Permission[]> {
    return (
      await Promise.all((role.permissionIds ?? []).map((id) => permissionRecords.load(context, id)))
    ).filter(isPresent);
  }
}

@Resolver()
export class PermissionResolver {
  @Allow(backend('identity:read'))
  @Query(() => PermissionConnection, doc('All permissions, newest first.'))
  permissions(
    @Ctx() context: Context,
    @Args(() => SearchArgs) args: SearchArgs,
  ): Promise<Connection<Permission>> | null {
    return permissionRecords.list(context, args);
  }
}
