import { searchText } from '../text.js';
import { joinSql, quote, Sql, sql, type SqlValue } from './sql.js';
import type { ColumnName, Table } from './table.js';

/** At least one bound, and none undefined. Only `not` may be null. `optionalRange` makes one from arguments. */
export interface Range<Value> {
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
  not?: Value;
}

/**
 * Conditions that must all hold. A value means equal, null means null, an array means one of,
 * and, in a read, undefined means no condition. `$and` adds SQL.
 */
export type Where<Row> = {
  [Name in keyof Row]?: Row[Name] | readonly NonNullable<Row[Name]>[] | Range<Row[Name]>;
} & { $and?: readonly (Sql | undefined)[] };

export type OrderBy<Row> = { [Name in ColumnName<Row>]?: 'ASC' | 'DESC' };

const OPERATORS = new Map(Object.entries({ gt: '>', gte: '>=', lt: '<', lte: '<=', not: '<>' }));

/** For a read: the bounds that were given, or no condition if none was. */
export function optionalRange<Value>(
  bounds: Omit<Range<Value | null>, 'not'>,
): Range<NonNullable<Value>> | undefined {
  const given = Object.entries(bounds).filter(([, bound]) => bound != null);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** Throws on whatever it can't express, since leaving a condition out would match more rows. */
export function whereSql<Row extends object>(table: Table<Row>, where: Where<Row>): Sql {
  const conditions: Sql[] = [];
  for (const [name, condition] of Object.entries<unknown>(where))
    if (name !== '$and') conditions.push(...conditionsOn(table, name, condition));
  for (const extra of where.$and ?? []) if (extra) conditions.push(sql`(${extra})`);
  return conditions.length > 0 ? joinSql(conditions, ' AND ') : new Sql('1 = 1');
}

/** For an update or a delete, which a condition that is left undefined would silently widen. */
export function changeWhereSql<Row extends object>(table: Table<Row>, where: Where<Row>): Sql {
  if ([...Object.values<unknown>(where), ...(where.$and ?? [])].includes(undefined))
    throw new Error(`A condition on ${table.name} is undefined.`);
  if (where.$and?.length === 0) throw new Error(`A list of conditions on ${table.name} is empty.`);
  return whereSql(table, where);
}

function conditionsOn<Row extends object>(table: Table<Row>, name: string, condition: unknown): Sql[] {
  const column = table.columnNamed(name);
  const refuse = (fault: string): never => {
    throw new Error(`The condition on ${table.name}.${name} has ${fault}.`);
  };
  const encode = (value: unknown): SqlValue =>
    value == null ? refuse(`${String(value)} where it needs a value`) : column.encode(value);

  if (condition === undefined) return [];
  if (condition === null) return [new Sql(`${quote(name)} IS NULL`)];
  if (Array.isArray(condition)) return [sql`${new Sql(quote(name))} IN ${condition.map(encode)}`];
  if (typeof condition !== 'object') return [new Sql(`${quote(name)} = ?`, [encode(condition)])];

  const bounds = Object.entries(condition);
  if (bounds.length === 0) refuse('no bound');
  return bounds.map(([operator, bound]) => {
    if (operator === 'not' && bound === null) return new Sql(`${quote(name)} IS NOT NULL`);
    const symbol = OPERATORS.get(operator) ?? refuse(`the unknown operator ${operator}`);
    return new Sql(`${quote(name)} ${symbol} ?`, [encode(bound)]);
  });
}

/** Each combination of the values that a filter lists. Its ranges and its SQL name none. */
export function valuesNamedBy<Row>(where: Where<Row>): Partial<Row>[] {
  let combinations: Partial<Row>[] = [{}];
  for (const [name, condition] of Object.entries<unknown>(where)) {
    if (name === '$and' || (typeof condition === 'object' && !Array.isArray(condition))) continue;
    const values = [condition].flat();
    combinations = combinations.flatMap((each) => values.map((value) => ({ ...each, [name]: value })));
  }
  return combinations;
}

export function orderSql<Row extends object>(table: Table<Row>, orderBy: OrderBy<Row> = {}): Sql {
  const terms = Object.entries<unknown>(orderBy).map(([name, direction]) => {
    table.columnNamed(name);
    if (direction !== 'ASC' && direction !== 'DESC')
      throw new Error(`The order of ${table.name}.${name} must be ASC or DESC.`);
    return `${quote(name)} ${direction}`;
  });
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
