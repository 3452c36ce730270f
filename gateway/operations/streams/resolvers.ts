import {
  Args,
  ArgsType,
  Ctx,
  Field,
  Query,
  Resolver,
  Root,
  type SubscribeResolverData,
  Subscription,
} from 'type-graphql';
import { defaultCustomerKey } from '../../../platform/access/caller.js';
import { anyone, customerOr, userOr } from '../../../platform/access/rules.js';
import { badInput } from '../../../platform/errors.js';
import type { LoggedEvent } from '../../../platform/runtime/events/tables.js';
import type { Topic } from '../../../platform/runtime/events/types.js';
import type { Context } from '../../../platform/subgraph/context.js';
import { Allow, doc, EntityStub, maybe } from '../../../platform/subgraph/decorators.js';
import { eventCursor } from '../../../platform/subgraph/events.js';
import { openEventStream } from '../../streams/event-stream.js';
import { type CustomerState, StateStream } from '../../streams/state-stream.js';
import type { SocketContext } from '../../streams/stream.js';

// The gateway reads the event log and hands out references. The subgraphs that own them do the rest.

@EntityStub('Customer', 'key')
class Customer {
  @Field(() => String)
  key!: string;
}

function eventStub(name: string): new () => { cursor: string } {
  @EntityStub(name, 'cursor')
  class EventStub {
    @Field(() => String)
    cursor!: string;
  }
  return EventStub;
}

const BillingEvent = eventStub('BillingEvent');
const IdentityEvent = eventStub('IdentityEvent');
const CatalogEvent = eventStub('CatalogEvent');

@ArgsType()
class EventsArgs {
  @Field(() => [String], maybe('Only events of these types.'))
  types?: string[] | null;

  @Field(
    () => String,
    maybe('The cursor of the last event that you have seen. Without it, the stream starts now.'),
  )
  after?: string | null;
}

@ArgsType()
class BillingEventsArgs extends EventsArgs {
  @Field(() => String, maybe("Only this customer's events. By default, all that the caller may see."))
  customerKey?: string | null;
}

@ArgsType()
class BillingStateArgs {
  @Field(() => String, maybe("By default, the caller's active organization, else the caller."))
  customerKey?: string | null;
}

function eventsOf(
  topic: Topic,
): (
  request: SubscribeResolverData<unknown, BillingEventsArgs, SocketContext>,
) => ReturnType<typeof openEventStream> {
  return ({ args: { customerKey, types, after }, context }) =>
    openEventStream(context, { topic, ownerKey: customerKey, types, after });
}

function openState({
  args,
  context,
}: SubscribeResolverData<unknown, BillingStateArgs, SocketContext>): StateStream {
  if ((args.customerKey ?? defaultCustomerKey(context.caller)) === null)
    throw badInput('A backend must give `customerKey`.');
  return new StateStream(context, args.customerKey);
}

@Resolver()
export class StreamResolver {
  @Allow(anyone)
  @Query(
    () => String,
    doc(
      'The cursor of the newest event. Read it before a query, and subscribe after it, to miss nothing in between.',
    ),
  )
  async latestCursor(@Ctx() { runtime }: Context): Promise<string> {
    return eventCursor({ position: await runtime.events.head() });
  }

  @Allow(customerOr('billing:read'))
  @Subscription(() => Customer, {
    ...maybe(
      'The customer, at once and again whenever the selection changes. Bursts may be merged. Null while the caller may not see it.',
    ),
    subscribe: openState,
  })
  billingState(
    @Root() { key }: CustomerState,
    @Args(() => BillingStateArgs) _args: BillingStateArgs,
  ): Customer | null {
    return key === null ? null : { key };
  }

  @Allow(customerOr('billing:read'))
  @Subscription(() => BillingEvent, {
    ...doc('Each billing event that the caller may see, once and in order.'),
    subscribe: eventsOf('billing'),
  })
  billingEvents(
    @Root() event: LoggedEvent,
    @Args(() => BillingEventsArgs) _args: BillingEventsArgs,
  ): { cursor: string } {
    return { cursor: eventCursor(event) };
  }

  @Allow(userOr('identity:read'))
  @Subscription(() => IdentityEvent, {
    ...doc('Each identity event that the caller may see, once and in order.'),
    subscribe: eventsOf('identity'),
  })
  identityEvents(@Root() event: LoggedEvent, @Args(() => EventsArgs) _args: EventsArgs): { cursor: string } {
    return { cursor: eventCursor(event) };
  }

  @Allow(anyone)
  @Subscription(() => CatalogEvent, {
    ...doc('Each catalog event that the caller may see, once and in order.'),
    subscribe: eventsOf('catalog'),
  })
  catalogEvents(@Root() event: LoggedEvent, @Args(() => EventsArgs) _args: EventsArgs): { cursor: string } {
    return { cursor: eventCursor(event) };
  }
}
