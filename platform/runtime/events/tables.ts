import { instant, integer, json, key, nullable, word } from '../../database/columns.js';
import { defineTable, type RowOf } from '../../database/table.js';
import type { Origin } from '../../ids.js';
import type { EventType, Topic, TopicAndType } from './types.js';

/**
 * Who may see an event, besides backends that can read its topic: anyone, all who belong to its owner,
 * the owner's admins, or nobody. An `internal` event is for caches and `billingState`, and is never streamed.
 */
export type Audience = 'public' | 'members' | 'admins' | 'backends' | 'internal';

/** The ids of the objects that an event is about, such as `subscriptionId`. Never personal data. */
export type EventRefs = Readonly<Record<string, string | undefined>>;

export const events = defineTable(
  'events',
  {
    position: integer(),
    topic: word<Topic>(),
    type: word<EventType>(),
    occurredAt: instant(),
    provider: word<Origin>(),
    audience: word<Audience>(),
    /** The user, organization or customer that the event belongs to. */
    ownerKey: nullable(key()),
    /** A user who sees the event although they may not belong to the owner, such as a removed member. */
    guestKey: nullable(key()),
    refs: json<EventRefs>(),
    /** The inbox position of the delivery that caused the event. */
    deliveryPosition: nullable(integer()),
  },
  {
    primary: ['position'],
    indexes: [
      ['ownerKey', 'position'],
      ['guestKey', 'position'],
    ],
  },
);

export type EventRow = RowOf<typeof events>;

/** Once its `topic` is tested, its `type` compares only with that topic's. */
export type LoggedEvent = EventRow & TopicAndType;
