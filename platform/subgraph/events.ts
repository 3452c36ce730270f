import { type ClassType, Field, ObjectType } from 'type-graphql';
import type { Origin } from '../ids.js';
import { type EventRefs, events, type LoggedEvent } from '../runtime/events/tables.js';
import type { Topic } from '../runtime/events/types.js';
import { maySeeEvent } from '../runtime/events/visibility.js';
import type { Instant } from '../time/instant.js';
import { rowLoader } from './context.js';
import { doc } from './decorators.js';
import { type Reference, reference } from './entities.js';
import { DateTimeScalar } from './scalars.js';
import { ProviderEnum } from './shared-types.js';

/** The base of each subgraph's event type, an entity whose key is its cursor. */
@ObjectType()
export abstract class EventEntity {
  @Field(() => String, doc('The place of this event in the log. Pass it as `after` to resume from here.'))
  cursor!: string;

  @Field(
    () => String,
    doc('What happened, such as `subscription.updated`. It is the same for every provider.'),
  )
  type!: string;

  @Field(() => DateTimeScalar, doc('When Tollgraph made the change.'))
  occurredAt!: Instant;

  @Field(() => ProviderEnum, doc('The system that caused the change.'))
  provider!: Origin;

  ownerKey!: string | null;
  refs!: EventRefs;
}

export function eventCursor({ position }: Pick<LoggedEvent, 'position'>): string {
  return String(position);
}

export function positionOf(cursor: string): number | null {
  return /^\d{1,15}$/.test(cursor) ? Number(cursor) : null;
}

const loadEvent = rowLoader(events, 'position');

export function eventReference(entity: ClassType<EventEntity>, topic: Topic): Reference {
  return reference(entity, async (context, cursor): Promise<EventEntity | null> => {
    const position = positionOf(cursor);
    if (position === null) return null;
    const event = context.runtime.feed.recall(position) ?? (await loadEvent(context, position));
    return event?.topic === topic && maySeeEvent(context.caller, event) ? { ...event, cursor } : null;
  });
}
