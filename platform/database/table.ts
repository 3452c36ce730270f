import { EntitySchema } from 'typeorm';
import { sha256 } from '../text.js';
import { type Column, type Columns, encodeChecked, sqlTypeOf } from './columns.js';
import type { Dialect } from './location.js';
import type { NeededLock } from './locks.js';
import { quote, Sql, type SqlValue } from './sql.js';

export interface TableKeys<Name extends string = string> {
  primary: readonly Name[];
  indexes?: readonly (readonly Name[])[];
  unique?: readonly (readonly Name[])[];
}

export type ColumnName<Row> = keyof Row & string;
export type RowOf<T> = T extends Table<infer Row> ? Row : never;
export type StoredRow = Record<string, SqlValue>;

/** The lock that writing a row needs. An update or a delete shows only the values that its filter names. */
export type Guard<Row> = { of(row: Partial<Row>): NeededLock }['of'];

/** What the database needs of a table, whatever its rows. */
export interface AnyTable {
  readonly name: string;
  readonly identifier: Sql;
  readonly columns: Columns;
  readonly keys: TableKeys;
  toEntity(dialect: Dialect): EntitySchema;
}

/**
 * A TypeORM entity and the codec of its rows. Rows are mapped here and not by a repository,
 * which reads at about half the rate of a plain query.
 */
export class Table<Row extends object> implements AnyTable {
  readonly identifier: Sql;
  private readonly entries: [string, Column<unknown>][];

  constructor(
    readonly name: string,
    readonly columns: Columns,
    readonly keys: TableKeys,
    readonly guard?: Guard<Row>,
  ) {
    this.identifier = new Sql(quote(name));
    this.entries = Object.entries(columns);
  }

  /** The column, qualified and quoted, for use in `sql`. */
  column(name: ColumnName<Row>): Sql {
    return new Sql(`${this.identifier.text}.${quote(name)}`);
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

  toEntity(dialect: Dialect): EntitySchema {
    const columns = this.entries.map(([name, column]) => {
      const { length, nullable } = column;
      return [
        name,
        { type: sqlTypeOf(column, dialect), length, nullable, primary: this.keys.primary.includes(name) },
      ] as const;
    });
    return new EntitySchema({
      name: this.name,
      tableName: this.name,
      columns: Object.fromEntries(columns),
      indices: indexesOf(this.name, this.keys),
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
): { name: string; columns: string[]; unique: boolean }[] {
  const describe = (columns: readonly string[], unique: boolean): ReturnType<typeof indexesOf>[number] => {
    const name = [table, 'by', ...columns].join('_');
    // MySQL allows 64 characters.
    return {
      name: name.length <= 64 ? name : `${name.slice(0, 55)}_${sha256(name).slice(0, 8)}`,
      columns: [...columns],
      unique,
    };
  };
  return [
    ...(keys.indexes ?? []).map((columns) => describe(columns, false)),
    ...(keys.unique ?? []).map((columns) => describe(columns, true)),
  ];
}
