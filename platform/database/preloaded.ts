import { isByPrimaryKey, type Lookup, rowKey } from './lookup.js';
import type { SqlValue, StoredRow } from './statement.js';
import type { AnyTable } from './table.js';

/** Values of one column that a transaction is going to look up one by one. */
interface Batch {
  column: string;
  values: ReadonlySet<SqlValue>;
}

type ReadRows = (where: Record<string, SqlValue | SqlValue[]>) => Promise<StoredRow[]>;

/**
 * Answers a batch's lookups in one table from a single read. Given the batch `id: [a, b, c]`, the lookup
 * `{ kind: 'user', id: a }` reads `{ kind: 'user', id: [a, b, c] }`, and those for b and c read nothing.
 */
export class PreloadedRows {
  private readonly batches: Batch[] = [];
  private readonly rows = new Map<string, StoredRow>();
  /** The lookups for which every matching row is in `rows`. */
  private readonly answered = new Set<string>();

  constructor(
    private readonly table: AnyTable,
    private readonly read: ReadRows,
  ) {}

  expect(column: string, values: readonly SqlValue[]): void {
    this.batches.push({ column, values: new Set(values) });
  }

  put(row: StoredRow): void {
    this.rows.set(rowKey(this.table, row), row);
  }

  /** Undefined for a lookup that belongs to no batch. */
  async find(lookup: Lookup): Promise<StoredRow[] | undefined> {
    const matching = this.matching(lookup);
    const isTheOnlyRow = matching.length === 1 && isByPrimaryKey(this.table, lookup);
    if (isTheOnlyRow || this.answered.has(this.nameOf(lookup))) return matching;

    const batch = this.batches.find(({ column, values }) => values.has(lookup[column] ?? null));
    if (!batch) return undefined;
    for (const row of await this.read({ ...lookup, [batch.column]: [...batch.values] })) this.put(row);
    for (const value of batch.values) this.answered.add(this.nameOf({ ...lookup, [batch.column]: value }));
    return this.matching(lookup);
  }

  private matching(lookup: Lookup): StoredRow[] {
    if (isByPrimaryKey(this.table, lookup)) {
      const row = this.rows.get(rowKey(this.table, lookup));
      return row ? [row] : [];
    }
    const wanted = Object.entries(lookup);
    return [...this.rows.values()].filter((row) => wanted.every(([column, value]) => row[column] === value));
  }

  private nameOf(lookup: Lookup): string {
    return JSON.stringify(Object.keys(this.table.columns).map((column) => lookup[column]));
  }
}
