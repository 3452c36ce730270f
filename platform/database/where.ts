import { searchText } from '../text.js';
import type { AnyTable, ColumnName, Table } from './table.js';

/** At least one bound, and none undefined. Only `not` may be null. `optionalRange` makes one from arguments. */
export interface Range<Value> {
  gt?: Value;
  gte?: Value;
  lt?: Value;
  lte?: Value;
  not?: Value;
}

/** One column of the rows of another table that match a filter. */
export interface Subquery {
  table: AnyTable;
  column: string;
  where: object;
}

/** What else a column can be asked. All that are given must hold. */
export interface Tests<Row, Value> extends Range<Value> {
  /** Letter case counts, and no character is a wildcard. */
  contains?: string;
  startsWith?: string;
  sameAs?: ColumnName<Row>;
  /** For a subquery that finds few rows, which then lead the search. */
  among?: Subquery;
  /** Looks each row's value up in the subquery's column, which should have an index. */
  notAmong?: Subquery;
  isJson?: false;
  /** Tests a number at the top of a JSON object. Null asks that there is none. */
  jsonNumber?: [field: string, range: Range<number> | null];
}

/**
 * Conditions that must all hold. A value means equal, null means null, an array means one of,
 * and, in a read, undefined means no condition.
 */
export type Where<Row> = {
  [Name in keyof Row]?: Row[Name] | readonly NonNullable<Row[Name]>[] | Tests<Row, Row[Name]>;
} & {
  $and?: readonly (Where<Row> | undefined)[];
  $or?: readonly Where<Row>[];
  $not?: Where<Row>;
};

export type OrderBy<Row> = { [Name in ColumnName<Row>]?: 'ASC' | 'DESC' };

export function valuesOf<Row extends object>(
  table: Table<Row>,
  column: ColumnName<Row>,
  where: Where<NoInfer<Row>> = {},
): Subquery {
  return { table, column, where };
}

/** For a read: the bounds that were given, or no condition if none was. */
export function optionalRange<Value>(
  bounds: Omit<Range<Value | null>, 'not'>,
): Range<NonNullable<Value>> | undefined {
  const given = Object.entries(bounds).filter(([, bound]) => bound != null);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** For `$and`: the column `search`, filled by `searchText`, holds every word. */
export function containsWords(search: string | null | undefined): { search: { contains: string } }[] {
  const words = searchText(search?.slice(0, 200)).split(/\s+/).filter(Boolean);
  return words.map((word) => ({ search: { contains: word } }));
}

/** Each combination of the values that a filter lists. Its other tests name none. */
export function valuesNamedBy<Row>(where: Where<Row>): Partial<Row>[] {
  let combinations: Partial<Row>[] = [{}];
  for (const [name, condition] of Object.entries<unknown>(where)) {
    if (name.startsWith('$') || (typeof condition === 'object' && !Array.isArray(condition))) continue;
    const values = [condition].flat();
    combinations = combinations.flatMap((each) => values.map((value) => ({ ...each, [name]: value })));
  }
  return combinations;
}
