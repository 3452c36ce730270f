import type { SqlValue } from './sql.js';
import type { AnyTable, StoredRow } from './table.js';

type Condition = Record<string, SqlValue>;

/** The rows of one table that a transaction has read ahead, with those that it has saved since. */
export class PreloadedRows {
  private readonly rows = new Map<string, StoredRow>();
  /** The conditions for which every matching row is here. */
  private readonly complete = new Set<string>();

  constructor(private readonly table: AnyTable) {}

  /** `rows` are all that have one of the listed values in each of these columns. */
  add(choices: Record<string, readonly SqlValue[]>, rows: readonly StoredRow[]): void {
    const conditions = Object.entries(choices).reduce<Condition[]>(
      (partial, [name, values]) =>
        partial.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
      [{}],
    );
    for (const condition of conditions) this.complete.add(nameOf(condition));
    for (const row of rows) this.put(row);
  }

  put(row: StoredRow): void {
    const primaryKey = Object.fromEntries(this.table.keys.primary.map((name) => [name, row[name] ?? null]));
    this.rows.set(nameOf(primaryKey), row);
  }

  /** Undefined where only the database can tell. */
  find(condition: Condition): StoredRow[] | undefined {
    const name = nameOf(condition);
    const byPrimaryKey = this.rows.get(name);
    if (byPrimaryKey) return [byPrimaryKey];
    if (!this.complete.has(name)) return undefined;
    if (this.table.keys.primary.every((column) => column in condition)) return [];
    const wanted = Object.entries(condition);
    return [...this.rows.values()].filter((row) => wanted.every(([column, value]) => row[column] === value));
  }
}

function nameOf(condition: Condition): string {
  return JSON.stringify(Object.entries(condition).sort(([left], [right]) => (left < right ? -1 : 1)));
}
