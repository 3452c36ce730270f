import type { ColumnType } from 'typeorm';
import type { Column } from './columns.js';
import type { Fault } from './errors.js';
import type { SqlValue, Statement } from './statement.js';

export interface StoredColumn {
  type: ColumnType & string;
  length?: number;
  collation?: string;
}

/**
 * All that differs in the SQL of the databases, beyond what TypeORM knows. Each has one, in its own file.
 * The arguments named `column` and `text` are SQL.
 */
export interface Dialect {
  /** Text must compare exactly, and sort by its UTF-8 bytes. Released migrations rest on this, so it never changes. */
  storageOf(column: Column<unknown>): StoredColumn;
  readonly maxNameLength: number;
  /** False where one writer at a time holds the whole database. */
  readonly hasRowLocks: boolean;
  /** Whether, unless told otherwise, nulls sort first and rows come in the order of a key. */
  readonly hasNaturalOrder: boolean;

  /** Where the text first stands, counted from 1, or 0. Letter case counts. */
  positionOf(text: string, column: string): string;
  isNotJson(column: string): string;
  /** A number at the top of a JSON object, or NULL. */
  jsonNumber(column: string, field: string): string;
  /** What goes inside `IN (…)`, for more values than a statement may have parameters. */
  longList(values: readonly SqlValue[]): Statement;

  /** What the driver's error code means. */
  faultOf(code: string): Fault;
}
