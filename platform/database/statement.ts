export type SqlValue = string | number | null;
export type StoredRow = Record<string, SqlValue>;

/** SQL with a `?` for each value. The values are kept apart, so that they can never become SQL. */
export interface Statement {
  readonly text: string;
  readonly values?: readonly SqlValue[];
}

export interface StatementResult {
  rows: StoredRow[];
  affected: number;
}

export type RunStatement = (statement: Statement) => Promise<StatementResult>;

/** SQLite takes no more, and PostgreSQL twice as many. */
const MAX_VALUES = 32_766;

export function plainList(values: readonly SqlValue[]): Statement {
  return { text: `${'?, '.repeat(values.length - 1)}?`, values };
}

/**
 * Runs selects with the same columns as one statement, in which each can still seek by index, and gives the
 * rows of each. TypeORM has no unions.
 */
export async function selectTogether(
  selects: readonly Statement[],
  query: (statement: Statement) => Promise<StoredRow[]>,
): Promise<StoredRow[][]> {
  const [only] = selects;
  if (selects.length <= 1) return only ? [await query(only)] : [];
  if (selects.reduce((total, { values = [] }) => total + values.length, 0) > MAX_VALUES) {
    const half = selects.length >> 1;
    const first = await selectTogether(selects.slice(0, half), query);
    return [...first, ...(await selectTogether(selects.slice(half), query))];
  }
  const parts = selects.map(
    ({ text }, index) => `SELECT ${index} AS union_part, part.* FROM (${text}) AS part`,
  );
  const rows = await query({
    text: parts.join(' UNION ALL '),
    values: selects.flatMap(({ values = [] }) => values),
  });
  const found = selects.map((): StoredRow[] => []);
  for (const row of rows) found[Number(row.union_part)]?.push(row);
  return found;
}
