import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { loadCustomer } from '../../customers/queries.js';
import { Customer } from '../../customers/types.js';
import { loadChannel } from '../channels/queries.js';
import { NotificationChannel } from '../channels/types.js';
import { loadRule } from '../rules/queries.js';
import { NotificationRule } from '../rules/types.js';
import { resend, testChannel, testRule } from './manual.js';
import { listNotifications, loadDeliveries, loadNotification, notificationView } from './queries.js';
import {
  Notification,
  NotificationConnection,
  NotificationDelivery,
  NotificationPayload,
  NotificationsArgs,
} from './types.js';

@Resolver(() => Notification)
export class NotificationResolver {
  @Allow(backend('billing:read'))
  @Query(() => Notification, maybe('A notification by its id.'))
  notification(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Notification | null> {
    return loadNotification(context, id);
  }

  @Allow(backend('billing:read'))
  @Query(() => NotificationConnection, doc('The notifications that are kept, newest first.'))
  notifications(
    @Ctx() context: Context,
    @Args(() => NotificationsArgs) args: NotificationsArgs,
  ): Promise<Connection<Notification>> {
    return listNotifications(context, args);
  }

  @FieldResolver(
    () => NotificationRule,
    maybe("The rule that made it. Null for a deleted one, and for a channel's test."),
  )
  rule(@Ctx() context: Context, @Root() { ruleId }: Notification): Promise<NotificationRule | null> | null {
    return ruleId === null ? null : loadRule(context, ruleId);
  }

  @FieldResolver(() => Customer, maybe('The customer that it is about. Null for a test.'))
  customer(@Ctx() context: Context, @Root() { customerKey, isTest }: Notification): Promise<Customer | null> {
    return loadCustomer(context, isTest ? null : customerKey);
  }

  @FieldResolver(() => [NotificationDelivery], doc('One for each channel that it goes to.'))
  deliveries(@Ctx() context: Context, @Root() { id }: Notification): Promise<NotificationDelivery[]> {
    return loadDeliveries(context, id);
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationPayload, doc('Sends a notification again, with the same id and body.'))
  async notificationResend(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
    @Arg('channelIds', () => [ID], maybe('Which of its channels to send it to. All by default.'))
    channelIds?: string[] | null,
  ): Promise<NotificationPayload> {
    return { notification: notificationView(await resend(runtime, id, channelIds)) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationPayload, doc("Sends a sample of what a rule makes to the rule's channels."))
  async notificationRuleTest(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationPayload> {
    return { notification: notificationView(await testRule(runtime, id)) };
  }

  @Allow(backend('billing:write'))
  @Mutation(() => NotificationPayload, doc('Sends a signed `notification.tested` to a channel.'))
  async notificationChannelTest(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<NotificationPayload> {
    return { notification: notificationView(await testChannel(runtime, id)) };
  }
}

@Resolver(() => NotificationDelivery)
export class NotificationDeliveryResolver {
  @FieldResolver(() => NotificationChannel, maybe('Where it goes. Null once the channel is deleted.'))
  channel(
    @Ctx() context: Context,
    @Root() { channelId }: NotificationDelivery,
  ): Promise<NotificationChannel | null> {
    return loadChannel(context, channelId);
  }
}
