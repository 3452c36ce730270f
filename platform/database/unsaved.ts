import { getOrCreate } from '../collections.js';
import { type Lookup, rowKey } from './lookup.js';
import type { SqlValue, StoredRow } from './statement.js';
import type { AnyTable } from './table.js';

/** The rows that a transaction has saved but not yet sent, so that many can share a statement. */
export class UnsavedRows {
  private readonly tables = new Map<AnyTable, Map<string, SqlValue[]>>();

  get isEmpty(): boolean {
    return this.tables.size === 0;
  }

  has(table: AnyTable): boolean {
    return this.tables.has(table);
  }

  put(table: AnyTable, row: object, encoded: SqlValue[]): void {
    getOrCreate(this.tables, table, () => new Map()).set(rowKey(table, row), encoded);
  }

  get(table: AnyTable, primaryKey: Lookup): StoredRow | undefined {
    const encoded = this.tables.get(table)?.get(rowKey(table, primaryKey));
    return encoded && storedRowOf(table, encoded);
  }

  all(table: AnyTable): StoredRow[] {
    return [...(this.tables.get(table)?.values() ?? [])].map((encoded) => storedRowOf(table, encoded));
  }

  /** Hands over the rows of one table, or of all, to be sent. */
  take(onlyTable?: AnyTable): [AnyTable, SqlValue[][]][] {
    const taken = [...this.tables].filter(([table]) => !onlyTable || table === onlyTable);
    for (const [table] of taken) this.tables.delete(table);
    return taken.map(([table, rows]) => [table, [...rows.values()]]);
  }
}

export function storedRowOf({ columns }: AnyTable, encoded: SqlValue[]): StoredRow {
  return Object.fromEntries(Object.keys(columns).map((name, index) => [name, encoded[index] ?? null]));
}
