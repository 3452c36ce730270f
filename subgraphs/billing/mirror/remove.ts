import type { Table } from '../../../platform/database/table.js';
import { RECORD_TABLES, type RecordKind, type Refresh } from './refresh.js';

interface Removed {
  id: string;
  customerKey: string;
  invoiceId?: string | null;
}

/** Removes a record that the mirror no longer bears out, and gives it if it was there. */
export async function removeRecord(refresh: Refresh, kind: RecordKind, id: string): Promise<Removed | null> {
  const { runtime, tx, provider } = refresh;
  const table = RECORD_TABLES[kind] as unknown as Table<Removed>;
  const row = await tx.findOne(table, { id });
  // In a rebuild, an object that is missing from the mirror has its turn still to come.
  if (!row || (refresh.isRebuild && !(await refresh.state(kind, id)))) return null;
  await tx.delete(table, { id });
  refresh.stale.customer.add(row.customerKey);
  runtime.events.append(tx, {
    topic: 'billing',
    type: `${kind.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}.deleted`,
    provider,
    audience: 'admins',
    ownerKey: row.customerKey,
    refs: { [`${kind}Id`]: id },
  });
  return row;
}
