import { Arg, Args, Ctx, FieldResolver, ID, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend, userOr } from '../../../platform/access/rules.js';
import type { Connection } from '../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../platform/subgraph/decorators.js';
import { ApiKeyBucket } from '../buckets/types.js';
import { Customer } from '../viewer/types.js';
import { customerOf } from './access.js';
import { changeManagers, createConsumer, deleteConsumer, updateConsumer } from './manage.js';
import { bucketOf, listConsumers, loadConsumer, managersOf } from './queries.js';
import {
  Consumer,
  ConsumerConnection,
  ConsumerCreateInput,
  ConsumerManager,
  ConsumerManagerInput,
  ConsumerPayload,
  ConsumersArgs,
  ConsumerUpdateInput,
} from './types.js';

@Resolver(() => Consumer)
export class ConsumerResolver {
  @Allow(userOr('identity:read'))
  @Query(() => Consumer, maybe('A consumer that the caller manages, or any consumer for a backend.'))
  consumer(@Ctx() context: Context, @Arg('id', () => ID) id: string): Promise<Consumer | null> {
    return loadConsumer(context, id);
  }

  @Allow(userOr('identity:read'))
  @Query(
    () => ConsumerConnection,
    doc('The consumers that the caller manages, or all for a backend. Newest first.'),
  )
  consumers(
    @Ctx() context: Context,
    @Args(() => ConsumersArgs) args: ConsumersArgs,
  ): Promise<Connection<Consumer>> {
    return listConsumers(context, args);
  }

  @FieldResolver(() => ApiKeyBucket, maybe('The bucket that it is in.'))
  bucket(@Ctx() context: Context, @Root() consumer: Consumer): Promise<ApiKeyBucket | null> {
    return bucketOf(context, consumer);
  }

  @FieldResolver(() => Customer, maybe('The customer whose entitlements its keys use.'))
  customer(@Ctx() { caller }: Context, @Root() { customerKey }: Consumer): Customer | null {
    return customerOf(caller, customerKey);
  }

  @FieldResolver(() => [ConsumerManager], maybe("Who may manage its keys, besides its customer's admins."))
  managers(@Ctx() context: Context, @Root() consumer: Consumer): Promise<ConsumerManager[] | null> {
    return managersOf(context, consumer);
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ConsumerPayload, doc('Makes a consumer, with no keys yet.'))
  async consumerCreate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => ConsumerCreateInput) input: ConsumerCreateInput,
  ): Promise<ConsumerPayload> {
    return { consumer: await createConsumer(runtime, input) };
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ConsumerPayload, doc('Changes a consumer.'))
  async consumerUpdate(
    @Ctx() { runtime }: Context,
    @Arg('input', () => ConsumerUpdateInput) input: ConsumerUpdateInput,
  ): Promise<ConsumerPayload> {
    return { consumer: await updateConsumer(runtime, input) };
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ConsumerPayload, doc('Deletes a consumer with all its keys, which stop working at once.'))
  async consumerDelete(
    @Ctx() { runtime }: Context,
    @Arg('id', () => ID) id: string,
  ): Promise<ConsumerPayload> {
    return { consumer: await deleteConsumer(runtime, id) };
  }

  @Allow(backend('identity:write'))
  @Mutation(() => ConsumerPayload, doc("Lets a user manage a consumer's keys."))
  async consumerManagerAdd(
    @Ctx() { runtime }: Context,
    @Arg('consumerId', () => ID) consumerId: string,
    @Arg('manager', () => ConsumerManagerInput) manager: ConsumerManagerInput,
  ): Promise<ConsumerPayload> {
    return { consumer: await changeManagers(runtime, consumerId, 'add', manager) };
  }

  @Allow(backend('identity:write'))
  @Mutation(
    () => ConsumerPayload,
    doc('Removes a manager, named as when they were added. Keys that they made stay.'),
  )
  async consumerManagerRemove(
    @Ctx() { runtime }: Context,
    @Arg('consumerId', () => ID) consumerId: string,
    @Arg('manager', () => ConsumerManagerInput) manager: ConsumerManagerInput,
  ): Promise<ConsumerPayload> {
    return { consumer: await changeManagers(runtime, consumerId, 'remove', manager) };
  }
}
