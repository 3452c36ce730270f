import { type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import type { Column, Columns } from './columns.js';
import type { Dialect } from './dialect.js';
import type { RunStatement, SqlValue, StoredRow } from './statement.js';
import { type ColumnName, indexesOf, type TableKeys } from './table.js';

export type Migration = new () => MigrationInterface;

export class SchemaEditor {
  constructor(
    private readonly runner: QueryRunner,
    private readonly dialect: Dialect,
    private readonly run: RunStatement,
  ) {}

  /** MySQL can't roll DDL back, so a table that an interrupted run already made is left as it is. */
  async createTable<Shape extends Columns>(
    name: string,
    columns: Shape,
    keys: TableKeys<ColumnName<Shape>>,
  ): Promise<void> {
    const table = new Table({
      name,
      columns: Object.entries(columns).map(([columnName, column]) => {
        const stored = this.dialect.storageOf(column);
        return {
          ...stored,
          name: columnName,
          length: stored.length?.toString(),
          isNullable: column.nullable,
          isPrimary: keys.primary.includes(columnName),
        };
      }),
      indices: indexesOf(name, keys, this.dialect).map((index) => ({
        name: index.name,
        columnNames: index.columns,
        isUnique: index.unique,
      })),
    });
    // TypeORM builds the primary key in column order.
    if (table.primaryColumns.map((column) => column.name).join() !== keys.primary.join()) {
      throw new Error(`Declare the columns of ${name} in the order of its primary key.`);
    }
    await this.runner.createTable(table, true);
  }

  /** The column is null in the rows that are there. TypeORM would copy the whole table on SQLite. */
  async addColumn(table: string, name: string, column: Column<unknown>): Promise<void> {
    if (await this.runner.hasColumn(table, name)) return;
    const { type, length, collation } = this.dialect.storageOf(column);
    const definition = type + (length ? `(${length})` : '') + (collation ? ` COLLATE "${collation}"` : '');
    await this.query(`ALTER TABLE "${table}" ADD COLUMN "${name}" ${definition}`);
  }

  /**
   * For changing rows, which the entities can't do, as they describe the tables of today. Write standard SQL,
   * with a `?` for each value, and double quotes around any name that has a capital letter.
   */
  async query<Row = StoredRow>(text: string, values: readonly SqlValue[] = []): Promise<Row[]> {
    const { driver } = this.runner.dataSource;
    const requoted = text.replace(/'[^']*'|"(\w+)"/g, (found, name?: string) =>
      name ? driver.escape(name) : found,
    );
    return (await this.run({ text: requoted, values })).rows as Row[];
  }
}

/**
 * Migrations run in order of `number`, which is unique in the project. A migration spells out its own
 * columns instead of importing a table, so that it stays as it was released.
 */
export function defineMigration(
  number: number,
  title: string,
  up: (schema: SchemaEditor) => Promise<void>,
): Migration {
  return class implements MigrationInterface {
    // TypeORM orders by the last 13 characters of the name.
    readonly name = `${title}-${String(number).padStart(13, '0')}`;

    up(runner: QueryRunner): Promise<void> {
      return up(runner.data.editor as SchemaEditor);
    }

    down(): Promise<void> {
      return Promise.reject(new Error('Migrations only go forward. Restore a backup instead.'));
    }
  };
}
