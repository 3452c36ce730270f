import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import { type Connection, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DurationScalar } from '../../../../platform/subgraph/scalars.js';
import type { Duration } from '../../../../platform/time/duration.js';
import { createChannel, deleteChannel, rollSigningSecret, updateChannel } from './manage.js';
import { channelView, listChannels, loadChannel } from './queries.js';
import {
  NotificationChannel,
  NotificationChannelConnection,
  NotificationChannelCreateInput,
  NotificationChannelPayload,
  NotificationChannelSecretPayload,
  NotificationChannelUpdateInput,
} from './types.js';

const DEFAULT_OVERLAP: Duration = 'P1D';

@Resolver()
export class ChannelResolver {
  @Allow(backend('billing:read'))
  @Query(() => NotificationChannel, maybe('A channel by its id.'))
  notificationChannel(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationChannel | null> {
    return loadChannel(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => NotificationChannelConnection, doc('All channels, newest first.'))
  notificationChannels(
    @Ctx() context: Context,
    @Args(() => PageArgs) args: PageArgs,
  ): Promise<Connection<NotificationChannel>> {
    return listChannels(context, args);
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationChannelSecretPayload, doc('Makes a channel. Rules say what goes to it.'))
  async notificationChannelCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => NotificationChannelCreateInput) input: NotificationChannelCreateInput,
  ): Promise<NotificationChannelSecretPayload> {
    const channel = await createChannel(runtime, input);
    return { notificationChannel: channelView(channel), signingSecret: channel.signingSecret };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationChannelPayload, doc('Changes a channel.'))
  async notificationChannelUpdate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => NotificationChannelUpdateInput) input: NotificationChannelUpdateInput,
  ): Promise<NotificationChannelPayload> {
    return { notificationChannel: channelView(await updateChannel(runtime, input)) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationChannelSecretPayload, doc('Gives a channel a new signing secret.'))
  async notificationChannelSecretRoll(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
    @Arg(
      'overlap',
      () => DurationScalar,
      maybe(`How long the old secret signs too. ${DEFAULT_OVERLAP} by default.`),
    )
    overlap?: Duration | null,
  ): Promise<NotificationChannelSecretPayload> {
    const channel = await rollSigningSecret(runtime, id, overlap ?? DEFAULT_OVERLAP);
    return { notificationChannel: channelView(channel), signingSecret: channel.signingSecret };
  }

  @Allow(backend('billing:write'))
  @Mutation(
    () => NotificationChannelPayload,
    doc('Deletes a channel that no rule uses. Its pending deliveries fail.'),
  )
  async notificationChannelDelete(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationChannelPayload> {
    return { notificationChannel: channelView(await deleteChannel(runtime, id)) };
  }
}
