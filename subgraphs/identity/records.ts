import { type Column, flag, instant, json, key } from '../../platform/database/columns.js';
import type { Table } from '../../platform/database/table.js';
import type { NewEvent } from '../../platform/runtime/events/event-log.js';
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

interface RecordProjection<Kind extends keyof IdentityData, Row extends object> {
  kind: Kind;
  table: Table<Row>;
  columnsOf(data: Partial<IdentityData[Kind]>): Omit<Row, keyof IdentityRecord<unknown>>;
  /** `action` is `created`, `updated` or `deleted`. For a deletion, `data` is the last that was known. */
  eventOf(
    id: string,
    action: string,
    data: Partial<IdentityData[Kind]>,
    before?: Partial<IdentityData[Kind]>,
  ): Omit<NewEvent, 'topic'>;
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

  return {
    kinds: [projection.kind],
    project(runtime, tx, changes) {
      for (const { id, provider, before, after } of changes as Change<Data>[]) {
        tx.save(projection.table, rowOf(id, after));
        if (before?.deleted && after.deleted) continue;
        const action = after.deleted ? 'deleted' : before && !before.deleted ? 'updated' : 'created';
        const known = after.deleted ? { ...before?.data, ...after.data } : after.data;
        runtime.events.append(tx, {
          topic: 'identity',
          provider,
          ...projection.eventOf(id, action, known, before?.data),
        });
      }
    },
  };
}

/** Names the event after the status that an object has just reached, such as `session.revoked`. */
export function statusAction(
  action: string,
  status: string | undefined,
  before: string | undefined,
  notable: readonly string[],
): string {
  return action !== 'deleted' && status !== undefined && status !== before && notable.includes(status)
    ? status.toLowerCase()
    : action;
}
