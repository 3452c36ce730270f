import { getOrCreate } from '../collections.js';
import { limitSettings } from '../config/limits.js';
import { Filter } from '../database/filter.js';
import { cursorOf, decodeCursor, invalidCursor, type Seek, selectPage } from '../database/keyset.js';
import { selectTogether, type Statement, type StoredRow } from '../database/statement.js';
import type { Table } from '../database/table.js';
import type { OrderBy, Where } from '../database/where.js';
import { badInput } from '../errors.js';
import { type Connection, DEFAULT_PAGE_SIZE, type PageArgs, type PageInfo } from './connection-types.js';
import { type Context, defineSharedLoader, type Loader } from './context.js';
import { unitsOfRows } from './cost/reads.js';

const UNITS_PER_PAGE = 30;
/** Spent ahead for each row that a page could hold, so that one statement does not gather too many pages. */
const UNITS_PER_PLACE = 3;
const ROWS_COUNTED_PER_UNIT = 100;
const ARGUMENT_SETS_AT_ONCE = 4;

export interface ListQuery<Row extends object, Node> {
  table: Table<Row>;
  where: Where<NoInfer<Row>>;
  /** Must end in a unique column, and hold only integers and keys that are never null. */
  orderBy: OrderBy<NoInfer<Row>>;
  toNode: (row: Row) => Node;
}

/** One page of a table. The pages that a request asks of one table, for any number of parents, share a statement. */
export async function loadPage<Row extends object, Node>(
  context: Context,
  args: PageArgs,
  { table, where, orderBy, toNode }: ListQuery<Row, Node>,
): Promise<Connection<Node>> {
  const seek = seekOf(context, args, orderBy);
  const { budget } = context;
  const { statements } = context.runtime.database;
  await budget.spend(UNITS_PER_PAGE + seek.size * UNITS_PER_PLACE);
  const rows = await loadRows(context, table, args, selectPage(statements, table, where, seek), orderBy);
  return toConnection(rows, seek, toNode, async () => {
    await budget.spend(UNITS_PER_PAGE);
    const [count] = await countLoader(context, statements.summary(new Filter(table, where, 'read')));
    budget.charge(Number(count?.total) / ROWS_COUNTED_PER_UNIT);
    return Number(count?.total);
  });
}

/** What one request has asked of one table. */
interface Asked<Row> {
  pages: Map<string, Promise<Row[]>>;
  /** By a field's arguments: what its pages wait for. */
  starts: Map<string, Promise<unknown> | null>;
  latest: Promise<unknown> | null;
}

/**
 * A row's size shows only once it is read, and aliases could have a large one read many times in one statement.
 * So equal pages are read once, and past a few sets of arguments each set waits until the last has been paid for.
 */
function loadRows<Row extends object>(
  context: Context,
  table: Table<Row>,
  args: PageArgs,
  select: Statement,
  orderBy: OrderBy<Row>,
): Promise<Row[]> {
  const fresh = (): Asked<Row> => ({ pages: new Map(), starts: new Map(), latest: null });
  const asked = getOrCreate(context.loaders, table, fresh) as Asked<Row>;
  return getOrCreate(asked.pages, JSON.stringify([select.text, select.values]), () => {
    const start = getOrCreate(asked.starts, JSON.stringify(args, withoutParents), () =>
      asked.starts.size < ARGUMENT_SETS_AT_ONCE ? null : asked.latest,
    );
    const read = async (): Promise<Row[]> => {
      if (start) await start.then(() => context.budget.spend(0));
      const stored = await selectLoader(table)(context, select);
      await context.budget.spend(unitsOfRows(stored));
      // A union does not promise to keep the order of its parts.
      return stored.map((row) => table.decode(row)).sort((left, right) => compareRows(left, right, orderBy));
    };
    const rows = read();
    asked.latest = rows.catch(() => undefined);
    return rows;
  });
}

/** A resolver may add its parent to its arguments. Pages of different parents share no rows, and belong in one batch. */
function withoutParents(name: string, value: unknown): unknown {
  return name.endsWith('Id') || name === 'customerKey' ? undefined : value;
}

/** One page of a list that is already in memory. */
export function pageOf<Node>(context: Context, args: PageArgs, nodes: readonly Node[]): Connection<Node> {
  const seek = seekOf<{ index: number; node: Node }>(context, args, { index: 'ASC' });
  const indexOf = (cursor: string): number => {
    const [index] = decodeCursor(cursor);
    if (typeof index !== 'number' || !(index in nodes)) throw invalidCursor();
    return index;
  };
  const from = seek.after === null ? 0 : indexOf(seek.after) + 1;
  const to = seek.before === null ? nodes.length : indexOf(seek.before);
  const start = seek.fromEnd ? Math.max(from, to - seek.size - 1) : from;
  // Its caller has gone through the whole list.
  context.budget.charge(nodes.length);
  return toConnection(
    nodes
      .slice(start, Math.min(to, start + seek.size + 1))
      .map((node, place) => ({ index: start + place, node })),
    seek,
    ({ node }) => node,
    () => nodes.length,
  );
}

/** The same page with other nodes in the place of its own, so that only those on it need be built. */
export function withNodes<Node>(page: Connection<unknown>, nodes: Node[]): Connection<Node> {
  return {
    nodes,
    get edges(): Connection<Node>['edges'] {
      return page.edges.map(({ cursor }, index) => ({ cursor, node: nodes[index] as Node }));
    },
    get pageInfo(): PageInfo {
      return page.pageInfo;
    },
    get totalCount(): Promise<number> | number {
      return page.totalCount;
    },
  };
}

/** The gateway has refused sizes over the limit; calls between subgraphs have none. */
function seekOf<Row>(
  { runtime }: Context,
  { first, after, last, before }: PageArgs,
  orderBy: OrderBy<Row>,
): Seek<Row> {
  if (first != null && last != null) throw badInput('Give either `first` or `last`, not both.');
  const size = first ?? last ?? Math.min(DEFAULT_PAGE_SIZE, runtime.settings.read(limitSettings).pageSize);
  if (size < 0) throw badInput("A page size can't be negative.");
  return { orderBy, size, after: after ?? null, before: before ?? null, fromEnd: last != null };
}

/** `rows` are in list order, with one more than the page holds if the list goes on. */
function toConnection<Row, Node>(
  rows: Row[],
  seek: Seek<Row>,
  toNode: (row: Row) => Node,
  count: () => Promise<number> | number,
): Connection<Node> {
  const goesOn = rows.length > seek.size;
  const page = !goesOn ? rows : seek.fromEnd ? rows.slice(1) : rows.slice(0, -1);
  const nodes = page.map(toNode);
  const cursorAt = (index: number): string | null => {
    const row = page.at(index);
    return row === undefined ? null : cursorOf(row, seek.orderBy);
  };
  return {
    nodes,
    get edges(): Connection<Node>['edges'] {
      return nodes.map((node, index) => ({ node, cursor: cursorAt(index) ?? '' }));
    },
    get pageInfo(): PageInfo {
      return {
        hasNextPage: seek.fromEnd ? seek.before !== null : goesOn,
        hasPreviousPage: seek.fromEnd ? goesOn : seek.after !== null,
        startCursor: cursorAt(0),
        endCursor: cursorAt(-1),
      };
    },
    get totalCount(): Promise<number> | number {
      return count();
    },
  };
}

/** Orders as the databases do: text by its UTF-8 bytes. */
function compareRows<Row>(left: Row, right: Row, orderBy: OrderBy<Row>): number {
  for (const [name, direction] of Object.entries(orderBy)) {
    const [first, second] = [left[name as keyof Row], right[name as keyof Row]];
    if (first === second) continue;
    const order =
      typeof first === 'number'
        ? first - Number(second)
        : Buffer.compare(Buffer.from(String(first)), Buffer.from(String(second)));
    return direction === 'DESC' ? -order : order;
  }
  return 0;
}

function unionLoader(): Loader<Statement, StoredRow[]> {
  return defineSharedLoader(({ database }, selects) =>
    selectTogether(selects, (union) => database.read.query(union)),
  );
}

const countLoader = unionLoader();
const selectLoaders = new Map<object, Loader<Statement, StoredRow[]>>();

function selectLoader(table: object): Loader<Statement, StoredRow[]> {
  return getOrCreate(selectLoaders, table, unionLoader);
}
