import { type Column, flag, instant, json, key } from '../../platform/database/columns.js';
import type { Table } from '../../platform/database/table.js';
import type { Where } from '../../platform/database/where.js';
import type { EventDetails } from '../../platform/runtime/events/event-log.js';
import type { EventType } from '../../platform/runtime/events/types.js';
import { MAX_KEY_LENGTH } from '../../platform/text.js';
import type { Instant } from '../../platform/time/instant.js';
import type { ObjectState } from '../../platform/work/mirror/copies.js';
import type { Change, Projector } from '../../platform/work/mirror/mirror.js';
import type { IdentityData } from '../../providers/facts/identity.js';

/** A mirrored identity object: its data, beside the few columns that lists filter by. */
export interface IdentityRecord<Data> {
  id: string;
  deleted: boolean;
  /** 0 until a copy with a date arrives. */
  createdAt: Instant;
  data: Partial<Data>;
}

export function recordColumns<Data>(): {
  [Name in keyof IdentityRecord<Data>]: Column<IdentityRecord<Data>[Name]>;
} {
  return { id: key(), deleted: flag(), createdAt: instant(), data: json() };
}

export const NEWEST_FIRST = { createdAt: 'DESC', id: 'DESC' } as const;

/** Text too long for an index can't be looked up, but its object is still mirrored. */
export function indexable(text: string | null | undefined): string | null {
  return text != null && text.length <= MAX_KEY_LENGTH ? text : null;
}

type StatusOf<Data> = Data extends { status: infer Status extends string } ? Status : never;

interface RecordProjection<Kind extends keyof IdentityData, Row extends object> {
  kind: Kind;
  table: Table<Row>;
  columnsOf(data: Partial<IdentityData[Kind]>): Omit<Row, keyof IdentityRecord<unknown>>;
  eventTypes: Record<'created' | 'updated' | 'deleted', EventType<'identity'>>;
  /** Reaching one of these statuses is an event of its own, instead of a creation or an update. */
  reached?: Partial<Record<StatusOf<IdentityData[Kind]>, EventType<'identity'>>>;
  /** For a deletion, `data` is the last that was known. */
  eventOf(id: string, data: Partial<IdentityData[Kind]>): EventDetails;
}

export function recordProjector<
  Kind extends keyof IdentityData,
  Row extends IdentityRecord<IdentityData[Kind]>,
>(projection: RecordProjection<Kind, Row>): Projector<Kind> {
  type Data = IdentityData[Kind];

  function rowOf(id: string, state: ObjectState<Data>): Row {
    const record: IdentityRecord<Data> = { id, ...state, createdAt: state.data.createdAt ?? 0 };
    return { ...record, ...projection.columnsOf(state.data) } as Row;
  }

  function eventTypeOf(before: ObjectState<Data> | null, after: ObjectState<Data>): EventType<'identity'> {
    const { eventTypes, reached } = projection;
    if (after.deleted) return eventTypes.deleted;
    const status = statusOf(after);
    const notable = status === undefined || status === statusOf(before) ? undefined : reached?.[status];
    return notable ?? (before && !before.deleted ? eventTypes.updated : eventTypes.created);
  }

  function statusOf(state: ObjectState<Data> | null): StatusOf<Data> | undefined {
    return (state?.data as { status?: StatusOf<Data> } | undefined)?.status;
  }

  return {
    kinds: [projection.kind],
    project(runtime, tx, changes) {
      for (const { id, provider, before, after } of changes as Change<Data>[]) {
        tx.save(projection.table, rowOf(id, after));
        if (before?.deleted && after.deleted) continue;
        const known = after.deleted ? { ...before?.data, ...after.data } : after.data;
        runtime.events.append(tx, {
          topic: 'identity',
          type: eventTypeOf(before, after),
          provider,
          ...projection.eventOf(id, known),
        });
      }
    },
  };
}

/** The filter for a status, of records that count as `EXPIRED` once their time has run out in one of the `open` ones. */
export function havingStatusAt<Status extends string>(
  status: Status,
  open: readonly Status[],
  now: Instant,
): Where<{ status: Status; expiresAt: Instant | null }> {
  const hasRunOut = { status: open, expiresAt: { not: null, lte: now } };
  return status === 'EXPIRED' ? { $or: [{ status }, hasRunOut] } : { status, $not: hasRunOut };
}
