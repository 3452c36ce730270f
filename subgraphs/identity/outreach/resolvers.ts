import { Args, Ctx, FieldResolver, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { loadUser } from '../users/queries.js';
import { User } from '../users/types.js';
import { messageRecords, waitlistRecords } from './queries.js';
import {
  Message,
  MessageConnection,
  MessagesArgs,
  WaitlistArgs,
  type WaitlistEntry,
  WaitlistEntryConnection,
} from './types.js';

@Resolver()
export class WaitlistResolver {
  @Allow(backend('identity:read'))
  @Query(() => WaitlistEntryConnection, doc('The waitlist, newest first.'))
  waitlistEntries(
    @Ctx() context: Context,
    @Args(() => WaitlistArgs) args: WaitlistArgs,
  ): Promise<Connection<WaitlistEntry>> | null {
    return waitlistRecords.list(context, args, { status: args.status ?? undefined });
  }
}

@Resolver(() => Message)
export class MessageResolver {
  @Allow(backend('identity:read'))
  @Query(() => MessageConnection, doc('The emails and SMS that the identity provider made, newest first.'))
  messages(
    @Ctx() context: Context,
    @Args(() => MessagesArgs) args: MessagesArgs,
  ): Promise<Connection<Message>> | null {
    return messageRecords.list(context, args, {
      channel: args.channel ?? undefined,
      userId: args.userId ?? undefined,
    });
  }

  @FieldResolver(() => User, maybe('The user whom it went to.'))
  user(@Ctx() context: Context, @Root() message: Message): Promise<User | null> {
    return loadUser(context, message.userId);
  }
}
