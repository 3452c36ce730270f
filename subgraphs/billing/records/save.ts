import { isDeepStrictEqual } from 'node:util';
import type { Table } from '../../../platform/database/table.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Where } from '../../../platform/database/where.js';
import type { Origin } from '../../../platform/ids.js';
import { asStored } from '../../../platform/json.js';
import type { EventRefs } from '../../../platform/runtime/events/tables.js';
import type { EventType } from '../../../platform/runtime/events/types.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';

interface FinancialRecord {
  id: string;
  provider: Origin;
  customerKey: string;
  status: string;
}

interface RecordEvents<Row extends FinancialRecord> {
  created: EventType<'billing'>;
  updated: EventType<'billing'>;
  /** For the customer that the record has left. */
  moved: EventType<'billing'>;
  /** Reaching one of these statuses is an event of its own, instead of an update. */
  reached: Partial<Record<Row['status'], EventType<'billing'>>>;
  /** Further events that a change amounts to. */
  others?(before: Row | null, after: Row): EventType<'billing'>[];
  refsOf(row: Row): EventRefs;
}

export type SaveRecord<Row> = (runtime: Runtime, tx: Transaction, row: Row) => Promise<Row | null>;

/** Makes the function that writes one kind of record, emits its events to admins, and gives the row as it was. */
export function recordSaver<Row extends FinancialRecord>(
  table: Table<Row>,
  events: RecordEvents<Row>,
): SaveRecord<Row> {
  return async (runtime, tx, row) => {
    const before = await tx.findOne(table, { id: row.id } as Where<Row>);
    if (isDeepStrictEqual(before, asStored(row))) return before;
    tx.save(table, row);

    const emit = (type: EventType<'billing'>, audience: 'admins' | 'internal', ownerKey: string): void =>
      runtime.events.append(tx, {
        topic: 'billing',
        type,
        provider: row.provider,
        audience,
        ownerKey,
        refs: events.refsOf(row),
      });
    const status: Row['status'] = row.status;
    const reached = status === before?.status ? undefined : events.reached[status];
    if (before && before.customerKey !== row.customerKey) emit(events.moved, 'internal', before.customerKey);
    if (!before) emit(events.created, 'admins', row.customerKey);
    if (reached || before) emit(reached ?? events.updated, 'admins', row.customerKey);
    for (const type of events.others?.(before, row) ?? []) emit(type, 'admins', row.customerKey);
    return before;
  };
}
