import { Arg, Args, Ctx, FieldResolver, ID, Query, Resolver, Root } from 'type-graphql';
import { backend, userOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadOrganization } from '../organizations/queries.js';
import { Organization } from '../organizations/types.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { listSessions, loadSession } from './queries.js';
import { Session, SessionConnection, SessionsArgs, UserSessionsArgs } from './types.js';

@Resolver(() => Session)
export class SessionResolver {
  @Allow(userOr('identity:read'))
  @Query(() => Session, maybe("One of the caller's sessions, or any session for a backend."))
  session(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Session | null> {
    return loadSession(context, id);
  }

  @Allow(backend('identity:read'))
  @Query(() => SessionConnection, doc('All sessions, newest first.'))
  sessions(
    @Ctx() context: Context,
    @Args(() => SessionsArgs) args: SessionsArgs,
  ): Promise<Connection<Session>> | null {
    return listSessions(context, args);
  }

  @FieldResolver(() => User, maybe('Who signed in.'))
  user(@Ctx() context: Context, @Root() session: Session): Promise<User | null> {
    return loadUser(context, session.userId);
  }

  @FieldResolver(() => Organization, maybe('The organization that was last active in it.'))
  activeOrganization(@Ctx() context: Context, @Root() session: Session): Promise<Organization | null> {
    return loadOrganization(context, session.activeOrganizationId);
  }
}

@Resolver(() => User)
export class UserSessionsResolver {
  @FieldResolver(() => SessionConnection, maybe("The user's sessions, newest first. Null for other users."))
  sessions(
    @Ctx() context: Context,
    @Root() user: User,
    @Args(() => UserSessionsArgs) args: UserSessionsArgs,
  ): Promise<Connection<Session>> | null {
    return listSessions(context, { ...args, userId: user.id });
  }
}
