import { isDeepStrictEqual } from 'node:util';
import type { Table } from '../../../platform/database/table.js';
import type { Transaction } from '../../../platform/database/transaction.js';
import type { Where } from '../../../platform/database/where.js';
import type { Origin } from '../../../platform/ids.js';
import { asStored } from '../../../platform/json.js';
import type { EventRefs } from '../../../platform/runtime/events/tables.js';
import type { Runtime } from '../../../platform/runtime/runtime.js';

interface FinancialRecord {
  id: string;
  provider: Origin;
  customerKey: string;
  status: string;
}

interface RecordEvents<Row extends FinancialRecord> {
  /** The first part of its event types, such as `invoice`. */
  noun: string;
  /** Reaching one of these is an event of its own, such as `invoice.paid`, instead of an update. */
  notableStatuses: readonly Row['status'][];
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

    const emit = (action: string, audience: 'admins' | 'internal', ownerKey: string): void =>
      runtime.events.append(tx, {
        topic: 'billing',
        type: `${events.noun}.${action}`,
        provider: row.provider,
        audience,
        ownerKey,
        refs: events.refsOf(row),
      });
    const isNotable = row.status !== before?.status && events.notableStatuses.includes(row.status);
    if (before && before.customerKey !== row.customerKey) emit('moved', 'internal', before.customerKey);
    if (!before) emit('created', 'admins', row.customerKey);
    if (isNotable || before)
      emit(isNotable ? row.status.toLowerCase() : 'updated', 'admins', row.customerKey);
    return before;
  };
}
