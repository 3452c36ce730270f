import { Arg, Args, Ctx, FieldResolver, Mutation, Query, Resolver, Root } from 'type-graphql';
import { backend } from '../../../../platform/access/rules.js';
import type { Connection } from '../../../../platform/subgraph/connection-types.js';
import type { Context } from '../../../../platform/subgraph/context.js';
import { Allow, doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Customer } from '../../customers/types.js';
import { ingestUsage } from './ingest.js';
import { listUsageEvents, loadCustomerOfSubject, loadFaults } from './queries.js';
import {
  UsageEvent,
  UsageEventConnection,
  UsageEventProblem,
  UsageEventsArgs,
  UsageIngestPayload,
} from './types.js';

@Resolver(() => UsageEvent)
export class UsageEventResolver {
  @Allow(backend('usage:ingest'))
  @Mutation(
    () => UsageIngestPayload,
    doc('Stores usage, as `POST /api/v1/events` does. One malformed event refuses the whole batch.'),
  )
  usageIngest(
    @Ctx() { runtime }: Context,
    @Arg('events', () => [JsonScalar], doc('CloudEvents, each with `id`, `source`, `type` and `subject`.'))
    events: unknown[],
  ): Promise<UsageIngestPayload> {
    return ingestUsage(runtime, events);
  }

  @Allow(backend('billing:read'))
  @Query(() => UsageEventConnection, doc('The usage events that are kept, the last received first.'))
  usageEvents(
    @Ctx() context: Context,
    @Args(() => UsageEventsArgs) args: UsageEventsArgs,
  ): Promise<Connection<UsageEvent>> {
    return listUsageEvents(context, args);
  }

  @FieldResolver(() => Customer, maybe('Who it counts for. Null while there is no such customer.'))
  customer(@Ctx() context: Context, @Root() { subject }: UsageEvent): Promise<Customer | null> {
    return loadCustomerOfSubject(context, subject);
  }

  @FieldResolver(() => [UsageEventProblem], doc('The meters that could not read it, each with the reason.'))
  problems(@Ctx() context: Context, @Root() { position }: UsageEvent): Promise<UsageEventProblem[]> {
    return loadFaults(context, position);
  }
}
