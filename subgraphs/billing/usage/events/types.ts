import { ArgsType, Field, Int, ObjectType } from 'type-graphql';
import type { JsonObject } from '../../../../platform/json.js';
import { connectionOf, PageArgs } from '../../../../platform/subgraph/connection-types.js';
import { doc, maybe } from '../../../../platform/subgraph/decorators.js';
import { DateTimeScalar, JsonScalar } from '../../../../platform/subgraph/scalars.js';
import { Payload } from '../../../../platform/subgraph/shared-types.js';
import type { Instant } from '../../../../platform/time/instant.js';
import type { UsageEventRow } from './tables.js';

@ObjectType(doc('A usage event as it was received.'))
export class UsageEvent implements UsageEventRow {
  position!: number;

  @Field(() => String, doc('The system that sent it.'))
  source!: string;

  @Field(() => String, {
    name: 'eventId',
    description: 'Its CloudEvents `id`, which is unique only within its source.',
  })
  id!: string;

  @Field(() => String, doc('What happened. Meters choose their events by it.'))
  type!: string;

  @Field(() => String, doc("A customer's key, or one of its subject keys."))
  subject!: string;

  @Field(() => DateTimeScalar, doc('When it happened.'))
  time!: Instant;

  @Field(() => DateTimeScalar, doc('When it was stored.'))
  receivedAt!: Instant;

  @Field(() => String, maybe('Its `consumer` attribute: the API-key consumer that caused it.'))
  consumer!: string | null;

  @Field(() => String, maybe('Its `subscription` attribute.'))
  subscription!: string | null;

  @Field(() => JsonScalar, maybe('What meters read their values and dimensions from.'))
  data!: JsonObject | null;
}

export const UsageEventConnection = connectionOf('UsageEvent', () => UsageEvent);

@ObjectType(doc('Why a meter does not count an event of its type.'))
export class UsageEventProblem {
  @Field(() => String, doc('The meter that could not read the event.'))
  meterSlug!: string;

  @Field(() => String, doc('What is wrong, for people.'))
  reason!: string;
}

@ArgsType()
export class UsageEventsArgs extends PageArgs {
  @Field(() => String, maybe('Only events that count for this customer.'))
  customerKey?: string | null;

  @Field(() => String, maybe('Only events with this subject.'))
  subject?: string | null;

  @Field(() => String, maybe('Only events of this type.'))
  type?: string | null;

  @Field(() => String, maybe('Only events from this source.'))
  source?: string | null;

  @Field(() => String, maybe('Only events with this CloudEvents `id`. Give `source` too, for speed.'))
  eventId?: string | null;

  @Field(() => String, maybe('Only events of this consumer.'))
  consumer?: string | null;

  @Field(() => DateTimeScalar, maybe('Only events that happened at or after this instant.'))
  from?: Instant | null;

  @Field(() => DateTimeScalar, maybe('Only events that happened before this instant.'))
  to?: Instant | null;

  @Field(
    () => Boolean,
    maybe('True for only the events that some meter could not read, false for only the rest.'),
  )
  hasProblems?: boolean | null;
}

@ObjectType(doc('The result of `usageIngest`.'))
export class UsageIngestPayload extends Payload {
  @Field(() => Int, maybe('How many events were new. They count already.'))
  accepted?: number;

  @Field(() => Int, maybe('How many had the `source` and `id` of an earlier event, and were left out.'))
  duplicates?: number;

  @Field(
    () => Int,
    maybe('How many of the new events some meter could not read. They are kept, with the reason.'),
  )
  unreadable?: number;
}
