import { badInput } from '../errors.js';
import type { DecimalText } from '../money/decimal.js';
import { MAX_KEY_LENGTH } from '../text.js';
import type { Instant } from '../time/instant.js';
import type { SqlValue } from './statement.js';

// Released migrations are written with these builders, so what each one creates must never change.

export interface Column<Value> {
  storage: 'varchar' | 'text' | 'integer' | 'flag';
  length?: number;
  nullable: boolean;
  encode(value: Value): SqlValue;
  decode(stored: string | number): Value;
}

export type Columns = Record<string, Column<unknown>>;

/** Under what a signed 64-bit column holds. */
const MAX_INTEGER = 9e18;

/** UTF-8 has no lone surrogates, and each driver would store them in its own way. JSON keeps them, as escapes. */
function characters<Value extends string>(storage: 'varchar' | 'text'): Column<Value> {
  return {
    storage,
    nullable: false,
    encode: (value) => value.toWellFormed(),
    decode: (stored) => stored as Value,
  };
}

/** SQLite would keep a fraction or a larger number, which the servers round or refuse. */
function encodeInteger(value: number): number {
  if (Math.abs(value) <= MAX_INTEGER) return Math.round(value);
  throw badInput(`${value} is not a whole number that can be stored.`);
}

/** Short text that can be indexed. It compares exactly: case and trailing spaces count. */
export function key<Value extends string = string>(length: number = MAX_KEY_LENGTH): Column<Value> {
  return { ...characters<Value>('varchar'), length };
}

/** One of a closed set of short words. */
export function word<Value extends string = string>(): Column<Value> {
  return key<Value>(64);
}

export function text(): Column<string> {
  return characters('text');
}

/** Stored as text, because SQLite would round it. */
export function decimal(): Column<DecimalText> {
  return characters('text');
}

export function integer(): Column<number> {
  return { storage: 'integer', nullable: false, encode: encodeInteger, decode: Number };
}

export function instant(): Column<Instant> {
  return integer();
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

/** Encodes a value for writing. SQLite ignores lengths, so they are checked here for every database. */
export function encodeChecked(name: string, column: Column<unknown>, value: unknown): SqlValue {
  if (value === null) return null;
  const encoded = column.encode(value);
  if (column.length !== undefined && typeof encoded === 'string' && encoded.length > column.length) {
    throw badInput(`${name} must have at most ${column.length} characters.`);
  }
  return encoded;
}
