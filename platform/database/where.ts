import { searchText } from '../text.js';
import { joinSql, quote, Sql, sql, type SqlValue } from './sql.js';
import type { ColumnName, Table } from './table.js';

export interface Range<Value> {
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
  not?: Value;
}

/**
 * Conditions that must all hold. A value means equal, null means null, an array means one of,
 * and undefined means no condition. `$and` adds SQL.
 */
export type Where<Row> = {
  [Name in keyof Row]?: Row[Name] | readonly NonNullable<Row[Name]>[] | Range<Row[Name]>;
} & { $and?: readonly (Sql | undefined)[] };

export type OrderBy<Row> = { [Name in ColumnName<Row>]?: 'ASC' | 'DESC' };

const OPERATORS: Record<string, string> = { gt: '>', gte: '>=', lt: '<', lte: '<=', not: '<>' };

export function whereSql<Row extends object>(table: Table<Row>, where: Where<Row>): Sql {
  const conditions: Sql[] = [];
  for (const [name, condition] of Object.entries<unknown>(where)) {
    const column = table.columns[name];
    if (!column || condition === undefined) continue;
    const compared = (operator: string, value: unknown): Sql =>
      value === null
        ? new Sql(`${quote(name)} ${operator === '<>' ? 'IS NOT' : 'IS'} NULL`)
        : new Sql(`${quote(name)} ${operator} ?`, [column.encode(value)]);

    if (Array.isArray(condition)) {
      const values = condition.map((value): SqlValue => column.encode(value));
      conditions.push(sql`${new Sql(quote(name))} IN ${values}`);
    } else if (typeof condition === 'object' && condition !== null) {
      for (const [operator, value] of Object.entries(condition)) {
        if (value !== undefined) conditions.push(compared(OPERATORS[operator] ?? '=', value));
      }
    } else conditions.push(compared('=', condition));
  }
  for (const extra of where.$and ?? []) if (extra) conditions.push(sql`(${extra})`);
  return conditions.length > 0 ? joinSql(conditions, ' AND ') : new Sql('1 = 1');
}

export function orderSql<Row>(orderBy: OrderBy<Row> = {}): Sql {
  const terms = Object.entries(orderBy).map(
    ([name, direction]) => `${quote(name)} ${direction === 'DESC' ? 'DESC' : 'ASC'}`,
  );
  return new Sql(terms.length > 0 ? ` ORDER BY ${terms.join(', ')}` : '');
}

/** Matches a column filled by `searchText` that holds every word of `search`. Wildcards are plain text. */
export function containsWords(column: Sql, search: string | null | undefined): Sql | undefined {
  const words = searchText(search?.slice(0, 200)).split(/\s+/).filter(Boolean);
  if (words.length === 0) return undefined;
  const patterns = words.map((word) => `%${word.replace(/[!%_]/g, '!$&')}%`);
  return joinSql(
    patterns.map((pattern) => sql`${column} LIKE ${pattern} ESCAPE '!'`),
    ' AND ',
  );
}
