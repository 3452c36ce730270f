import { Arg, Args, Ctx, ID, Mutation, Query, Resolver } from 'type-graphql';
import { backend } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { listDeliveries, loadDelivery } from './queries.js';
import { replayDelivery } from './replay.js';
import {
  DeliveriesArgs,
  WebhookDelivery,
  WebhookDeliveryConnection,
  WebhookDeliveryReplayPayload,
} from './types.js';

@Resolver()
export class DeliveryResolver {
  @Allow(backend('operations'))
  @Query(() => WebhookDelivery, maybe('A stored delivery by its id.'))
  webhookDelivery(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<WebhookDelivery | null> {
    return loadDelivery(context, id);
  }

  @Allow(backend('operations'))
  @Query(() => WebhookDeliveryConnection, doc('The stored deliveries, newest first.'))
  webhookDeliveries(
    @Ctx() context: Context,
    @Args(() => DeliveriesArgs) args: DeliveriesArgs,
  ): Promise<Connection<WebhookDelivery>> {
    return listDeliveries(context, args);
  }

  @Allow(backend('operations'))
  @Mutation(
    () => WebhookDeliveryReplayPayload,
    doc("Applies a stored delivery again. It can't undo anything newer."),
  )
  async webhookDeliveryReplay(
    @Ctx() context: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<WebhookDeliveryReplayPayload> {
    await replayDelivery(context.runtime, id);
    return { delivery: await loadDelivery(context, id) };
  }
}
