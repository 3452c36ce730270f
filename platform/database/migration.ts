import { type DatabaseType, type MigrationInterface, type QueryRunner, Table } from 'typeorm';
import { type Column, type Columns, sqlTypeOf } from './columns.js';
import type { Dialect } from './location.js';
import { quote } from './sql.js';
import { type ColumnName, indexesOf, type TableKeys } from './table.js';

export type Migration = new () => MigrationInterface;

/** The default collations treat `a`, `A` and `a ` as one key. The exact one has a name in each server. */
const EXACT_COLLATIONS: Partial<Record<DatabaseType, string>> = {
  mariadb: 'utf8mb4_nopad_bin',
  mysql: 'utf8mb4_0900_bin',
};

function isText({ storage }: Column<unknown>): boolean {
  return storage === 'varchar' || storage === 'text';
}

export class SchemaEditor {
  constructor(
    readonly runner: QueryRunner,
    private readonly dialect: Dialect,
    private readonly collation: string | undefined,
  ) {}

  /** MySQL can't roll DDL back, so a table that an interrupted run already made is left as it is. */
  async createTable<Shape extends Columns>(
    name: string,
    columns: Shape,
    keys: TableKeys<ColumnName<Shape>>,
  ): Promise<void> {
    const table = new Table({
      name,
      columns: Object.entries(columns).map(([columnName, column]) => ({
        name: columnName,
        type: sqlTypeOf(column, this.dialect),
        length: column.length?.toString(),
        isNullable: column.nullable,
        isPrimary: keys.primary.includes(columnName),
        collation: isText(column) ? this.collation : undefined,
      })),
      indices: indexesOf(name, keys).map((index) => ({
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
    const length = column.length === undefined ? '' : `(${column.length})`;
    const collation = this.collation && isText(column) ? ` COLLATE ${this.collation}` : '';
    const type = sqlTypeOf(column, this.dialect) + length + collation;
    await this.runner.query(`ALTER TABLE ${quote(table)} ADD COLUMN ${quote(name)} ${type}`);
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

    async up(runner: QueryRunner): Promise<void> {
      const { type } = runner.dataSource.options;
      await up(
        new SchemaEditor(runner, type === 'better-sqlite3' ? 'sqlite' : 'mysql', EXACT_COLLATIONS[type]),
      );
    }

    down(): Promise<void> {
      return Promise.reject(new Error('Migrations only go forward. Restore a backup instead.'));
    }
  };
}
