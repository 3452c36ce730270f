import { chunksOf } from '../collections.js';
import type { Dialect } from './location.js';
import { quote, Sql, type SqlValue } from './sql.js';
import type { AnyTable } from './table.js';

const ROWS_PER_STATEMENT = 250;
/** Keeps a statement well under MySQL's packet size. */
const CHARACTERS_PER_STATEMENT = 2_000_000;

/** The statements that insert these encoded rows. `onConflict` ends each of them. */
export function* insertStatements(
  table: AnyTable,
  rows: SqlValue[][],
  onConflict = '',
  size = ROWS_PER_STATEMENT,
): Generator<Sql> {
  const names = Object.keys(table.columns);
  const tuple = `(${names.map(() => '?').join(', ')})`;
  for (const chunk of chunksOf(rows, size)) {
    const values = ([] as SqlValue[]).concat(...chunk);
    if (chunk.length > 1 && charactersIn(values) > CHARACTERS_PER_STATEMENT) {
      yield* insertStatements(table, chunk, onConflict, Math.ceil(chunk.length / 2));
      continue;
    }
    const text = `INSERT INTO ${table.identifier.text} (${names.map(quote).join(', ')}) VALUES ${chunk.map(() => tuple).join(', ')}`;
    yield new Sql(text + onConflict, values);
  }
}

/** Makes an insert replace the row that has the same primary key. */
export function replaceClause(dialect: Dialect, { columns, keys }: AnyTable): string {
  const others = Object.keys(columns).filter((name) => !keys.primary.includes(name));
  const names = (others.length > 0 ? others : keys.primary).map(quote);
  return dialect === 'sqlite'
    ? ` ON CONFLICT (${keys.primary.map(quote).join(', ')}) DO UPDATE SET ${names.map((name) => `${name} = excluded.${name}`).join(', ')}`
    : ` ON DUPLICATE KEY UPDATE ${names.map((name) => `${name} = VALUES(${name})`).join(', ')}`;
}

function charactersIn(values: SqlValue[]): number {
  return values.reduce<number>((total, value) => total + (typeof value === 'string' ? value.length : 0), 0);
}
