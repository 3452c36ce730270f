import { badInput } from '../errors.js';
import { Filter } from './filter.js';
import type { Statement } from './statement.js';
import type { Statements } from './statements.js';
import type { Table } from './table.js';
import type { OrderBy, Where } from './where.js';

/** A page's place in a list. `orderBy` must end in a unique column, and its columns can't be null. */
export interface Seek<Row> {
  orderBy: OrderBy<Row>;
  size: number;
  after: string | null;
  before: string | null;
  fromEnd: boolean;
}

export function cursorOf<Row>(row: Row, orderBy: OrderBy<Row>): string {
  const values = Object.keys(orderBy).map((name) => row[name as keyof Row]);
  return Buffer.from(JSON.stringify(values)).toString('base64url');
}

/** Selects one row more than the page holds, to tell whether the list goes on. */
export function selectPage<Row extends object>(
  statements: Statements,
  table: Table<Row>,
  where: Where<Row>,
  seek: Seek<Row>,
): Statement {
  if (Object.keys(seek.orderBy).length === 0) throw new Error(`A page of ${table.name} needs an order.`);
  const backwards = reversed(seek.orderBy);
  const bounds = [
    seek.after === null ? undefined : beyond(table, seek.orderBy, seek.after),
    seek.before === null ? undefined : beyond(table, backwards, seek.before),
  ];
  return statements.select(new Filter(table, { $and: [where, ...bounds] }, 'read'), {
    orderBy: seek.fromEnd ? backwards : seek.orderBy,
    limit: seek.size + 1,
  });
}

function reversed<Row>(orderBy: OrderBy<Row>): OrderBy<Row> {
  const entries = Object.entries(orderBy).map(([name, direction]) => [
    name,
    direction === 'DESC' ? 'ASC' : direction === 'ASC' ? 'DESC' : direction,
  ]);
  return Object.fromEntries(entries) as OrderBy<Row>;
}

function beyond<Row extends object>(table: Table<Row>, orderBy: OrderBy<Row>, cursor: string): object {
  const values = decodeCursor(cursor);
  const terms = Object.entries(orderBy).map(([name, direction], index) => {
    const value = values[index];
    const isInteger = table.columnNamed(name).storage === 'integer';
    if (isInteger ? !Number.isInteger(value) : typeof value !== 'string') throw invalidCursor();
    const [past, reached] = direction === 'DESC' ? ['lt', 'lte'] : ['gt', 'gte'];
    return { past: { [name]: { [past]: value } }, reached: { [name]: { [reached]: value } } };
  });
  // `a >= x AND (a > x OR b > y)` seeks by index on every database; a row comparison does not.
  return terms
    .slice(0, -1)
    .reduceRight<object>((rest, { past, reached }) => ({ ...reached, $or: [past, rest] }), {
      ...terms.at(-1)?.past,
    });
}

export function decodeCursor(cursor: string): unknown[] {
  try {
    const values: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    if (Array.isArray(values)) return values;
  } catch {
    // Reported below, like any other text that is not a cursor.
  }
  throw invalidCursor();
}

export function invalidCursor(): Error {
  return badInput('The cursor does not belong to this list.');
}
