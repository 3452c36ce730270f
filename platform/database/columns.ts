import { badInput } from '../errors.js';
import type { DecimalText } from '../money/decimal.js';
import { MAX_KEY_LENGTH } from '../text.js';
import type { Instant } from '../time/instant.js';
import type { Dialect } from './location.js';
import type { SqlValue } from './sql.js';

// Released migrations are written with these builders, so what each one creates must never change.

export interface Column<Value> {
  storage: 'varchar' | 'text' | 'integer' | 'flag';
  length?: number;
  nullable: boolean;
  encode(value: Value): SqlValue;
  decode(stored: string | number): Value;
}

export type Columns = Record<string, Column<unknown>>;

function plain<Value extends SqlValue>(storage: Column<Value>['storage']): Column<Value> {
  return { storage, nullable: false, encode: (value) => value, decode: (stored) => stored as Value };
}

/** Short text that can be indexed. It compares exactly: case and trailing spaces count. */
export function key<Value extends string = string>(length: number = MAX_KEY_LENGTH): Column<Value> {
  return { ...plain<Value>('varchar'), length };
}

/** One of a closed set of short words. */
export function word<Value extends string = string>(): Column<Value> {
  return key<Value>(64);
}

export function text(): Column<string> {
  return plain('text');
}

/** Stored as text, because SQLite would round it. */
export function decimal(): Column<DecimalText> {
  return plain('text');
}

export function integer(): Column<number> {
  return plain('integer');
}

export function instant(): Column<Instant> {
  return plain('integer');
}

export function flag(): Column<boolean> {
  return { storage: 'flag', nullable: false, encode: Number, decode: Boolean };
}

export function json<Value>(): Column<Value> {
  return {
    storage: 'text',
    nullable: false,
    encode: (value) => JSON.stringify(value),
    decode: (stored) => JSON.parse(String(stored)) as Value,
  };
}

export function nullable<Value>(column: Column<Value>): Column<Value | null> {
  return { ...column, nullable: true };
}

/** Encodes a value for writing. SQLite ignores lengths, so they are checked here for both databases. */
export function encodeChecked(name: string, column: Column<unknown>, value: unknown): SqlValue {
  if (value === null) return null;
  const encoded = column.encode(value);
  if (column.length !== undefined && typeof encoded === 'string' && encoded.length > column.length) {
    throw badInput(`${name} must have at most ${column.length} characters.`);
  }
  return encoded;
}

const SQL_TYPES = {
  sqlite: { varchar: 'varchar', text: 'text', integer: 'integer', flag: 'tinyint' },
  mysql: { varchar: 'varchar', text: 'longtext', integer: 'bigint', flag: 'tinyint' },
} as const;

export function sqlTypeOf(
  column: Column<unknown>,
  dialect: Dialect,
): (typeof SQL_TYPES)[Dialect][Column<unknown>['storage']] {
  return SQL_TYPES[dialect][column.storage];
}
