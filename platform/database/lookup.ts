import type { SqlValue } from './statement.js';
import type { AnyTable } from './table.js';

/** A filter that asks for exactly one value in each of its columns. Only these are answered from memory. */
export type Lookup = Record<string, SqlValue>;

/** Null if the filter is more than a lookup. */
export function asLookup({ columns }: AnyTable, where: object): Lookup | null {
  const lookup: Lookup = {};
  for (const [name, condition] of Object.entries(where) as [string, unknown][]) {
    const value: unknown = Array.isArray(condition) && condition.length === 1 ? condition[0] : condition;
    if (!Object.hasOwn(columns, name) || (typeof value !== 'string' && typeof value !== 'number'))
      return null;
    lookup[name] = typeof value === 'string' ? value.toWellFormed() : value;
  }
  return lookup;
}

/** Whether the lookup names one row by its primary key, and says nothing else. */
export function isByPrimaryKey({ keys: { primary } }: AnyTable, lookup: Lookup): boolean {
  return Object.keys(lookup).length === primary.length && primary.every((name) => name in lookup);
}

/** What a row is filed under in memory. A lookup by its primary key gives the same. */
export function rowKey({ keys, columns }: AnyTable, row: object): string {
  return JSON.stringify(keys.primary.map((name) => columns[name]?.encode((row as Lookup)[name])));
}
