import { EntitySchema } from 'typeorm';
import { sha256 } from '../text.js';
import { type Column, type Columns, encodeChecked } from './columns.js';
import type { Dialect } from './dialect.js';
import type { NeededLock } from './locks.js';
import type { SqlValue, StoredRow } from './statement.js';

export interface TableKeys<Name extends string = string> {
  primary: readonly Name[];
  indexes?: readonly (readonly Name[])[];
  unique?: readonly (readonly Name[])[];
}

export type ColumnName<Row> = keyof Row & string;
export type RowOf<T> = T extends Table<infer Row> ? Row : never;

/** The lock that writing a row needs. An update or a delete shows only the values that its filter names. */
export type Guard<Row> = { of(row: Partial<Row>): NeededLock }['of'];

/** What the database needs of a table, whatever its rows. */
export interface AnyTable {
  readonly name: string;
  readonly columns: Columns;
  readonly keys: TableKeys;
  columnNamed(name: string): Column<unknown>;
  toEntity(dialect: Dialect): EntitySchema;
}

/**
 * A TypeORM entity and the codec of its rows. Rows are mapped here and not by a repository,
 * which reads at about half the rate of a plain query.
 */
export class Table<Row extends object> implements AnyTable {
  private readonly entries: [string, Column<unknown>][];

  constructor(
    readonly name: string,
    readonly columns: Columns,
    readonly keys: TableKeys,
    readonly guard?: Guard<Row>,
  ) {
    this.entries = Object.entries(columns);
  }

  /** Throws if there is none. The compiler misses a wrong name in a spread or a computed key. */
  columnNamed(name: string): Column<unknown> {
    const column = Object.hasOwn(this.columns, name) ? this.columns[name] : undefined;
    if (!column) throw new Error(`${this.name} has no column ${name}.`);
    return column;
  }

  encode(row: Row): SqlValue[] {
    return this.entries.map(([name, column]) => encodeChecked(name, column, row[name as keyof Row]));
  }

  decode(stored: StoredRow): Row {
    const row: Record<string, unknown> = {};
    for (const [name, column] of this.entries) {
      const value = stored[name];
      row[name] = value == null ? null : column.decode(value);
    }
    return row as Row;
  }

  decodeSome<Name extends ColumnName<Row>>(stored: StoredRow, names: readonly Name[]): Pick<Row, Name> {
    const row: Record<string, unknown> = {};
    for (const name of names) {
      const value = stored[name];
      row[name] = value == null ? null : this.columnNamed(name).decode(value);
    }
    return row as Pick<Row, Name>;
  }

  toEntity(dialect: Dialect): EntitySchema {
    const columns = this.entries.map(([name, column]) => {
      const primary = this.keys.primary.includes(name);
      return [name, { ...dialect.storageOf(column), nullable: column.nullable, primary }] as const;
    });
    return new EntitySchema({
      name: this.name,
      tableName: this.name,
      columns: Object.fromEntries(columns),
      indices: indexesOf(this.name, this.keys, dialect),
    });
  }
}

type RowFrom<Shape extends Columns> = {
  [Name in keyof Shape]: Shape[Name] extends Column<infer Value> ? Value : never;
};

export function defineTable<Shape extends Columns>(
  name: string,
  columns: Shape,
  keys: TableKeys<ColumnName<Shape>>,
  guard?: Guard<RowFrom<NoInfer<Shape>>>,
): Table<RowFrom<Shape>> {
  return new Table(name, columns, keys, guard);
}

export function indexesOf(
  table: string,
  keys: TableKeys,
  { maxNameLength }: Dialect,
): { name: string; columns: string[]; unique: boolean }[] {
  const describe = (columns: readonly string[], unique: boolean): ReturnType<typeof indexesOf>[number] => {
    const name = [table, 'by', ...columns].join('_');
    return {
      name:
        name.length <= maxNameLength
          ? name
          : `${name.slice(0, maxNameLength - 9)}_${sha256(name).slice(0, 8)}`,
      columns: [...columns],
      unique,
    };
  };
  return [
    ...(keys.indexes ?? []).map((columns) => describe(columns, false)),
    ...(keys.unique ?? []).map((columns) => describe(columns, true)),
  ];
}

export type Untyped = Record<string, unknown>;

/** The table with no lock to check, for work on all its rows that keeps other writers away by itself. */
export function unguarded({ name, columns, keys }: AnyTable): Table<Untyped> {
  return new Table(name, columns, keys);
}
