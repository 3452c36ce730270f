import { instant, integer, key, nullable, text, word } from '../../database/columns.js';
import { valuesOf, type Where } from '../../database/where.js';
import { defineTable, type RowOf } from '../../database/table.js';
import type { ProviderName } from '../../ids.js';

/**
 * An `ACCEPTED` delivery is pending until every subgraph's checkpoint has passed its position. A `FAILED` one
 * may be applied in part: see `failures.ts`.
 */
export type DeliveryOutcome = 'ACCEPTED' | 'IGNORED' | 'FAILED';

/** Whether the provider sent the delivery, or Tollgraph fetched its content. */
export type DeliverySource = 'WEBHOOK' | 'FETCH';

export const deliveries = defineTable(
  'deliveries',
  {
    /** The position that the delivery had when it arrived. */
    id: integer(),
    /** Its place in the inbox. A replay moves it to the end. */
    position: integer(),
    provider: word<ProviderName>(),
    source: word<DeliverySource>(),
    /** The provider's id for the message, by which repeats are told. */
    messageId: key(),
    type: nullable(key()),
    receivedAt: instant(),
    /** Fixed at intake. It settles ties between versions, so erasure must not change it. */
    contentHash: word(),
    outcome: word<DeliveryOutcome>(),
    error: nullable(text()),
    payload: text(),
  },
  {
    primary: ['id'],
    unique: [['provider', 'messageId']],
    indexes: [['position'], ['outcome', 'id']],
  },
);

export type Delivery = RowOf<typeof deliveries>;

/** A condition for the few at the inbox's end. As a subquery, so that no sorting or grouping leads to a whole scan. */
export function isAfter(position: number): Where<Delivery> {
  return { id: { among: valuesOf(deliveries, 'id', { position: { gt: position } }) } };
}
