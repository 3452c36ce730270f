import { Arg, Args, Ctx, ID, Query, Resolver } from 'type-graphql';
import { backend, userOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { listUsers, loadUser } from './queries.js';
import { User, UserConnection, UsersArgs } from './types.js';

@Resolver()
export class UserResolver {
  @Allow(userOr('identity:read'))
  @Query(() => User, maybe('A user: oneself, a fellow member, or any user for a backend.'))
  user(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<User | null> {
    return loadUser(context, id);
  }

  @Allow(backend('identity:read'))
  @Query(() => UserConnection, doc('All users, newest first.'))
  users(@Ctx() context: Context, @Args(() => UsersArgs) args: UsersArgs): Promise<Connection<User>> {
    return listUsers(context, args);
  }
}
